using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace DiffusionLms.IO.Updates;

/// <summary>
/// Runs an <see cref="UpdateProgram"/> for a batch of trials. The slots share its registers, which so stay in the
/// cache.
/// </summary>
internal sealed class UpdateMachine
{
    /// <summary>
    /// Beyond this size a value belongs to a filter that is diverging, and its overflow is no fault of a line.
    /// </summary>
    private const double Diverging = 1e15;

    private readonly UpdateProgram program;
    private readonly IReadOnlyList<double> mus;
    private readonly int trials;
    private readonly Instruction[] body;
    private readonly double[][] registers;
    private readonly double[][][] states;
    private readonly int[] iterations;

    public UpdateMachine(UpdateProgram program, int taps, IReadOnlyList<double> mus, int trials)
    {
        this.program = program;
        this.mus = mus;
        this.trials = trials;
        body = program.NeededBody();
        registers =
        [
            .. program.Registers.Select(register =>
                Enumerable.Repeat(register.Constant ?? 0, register.IsVector ? taps * trials : trials).ToArray()
            ),
        ];
        Array.Fill(registers[UpdateProgram.Taps], taps);
        states =
        [
            .. mus.Select(_ => program.State.Select(variable => registers[variable.Present].ToArray()).ToArray()),
        ];
        iterations = new int[mus.Count];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(
        int slot,
        Span<double> w,
        ReadOnlySpan<double> u,
        ReadOnlySpan<double> e,
        ReadOnlySpan<double> awake
    )
    {
        e.CopyTo(registers[UpdateProgram.E]);
        registers[UpdateProgram.Mu].AsSpan().Fill(mus[slot]);
        registers[UpdateProgram.Iteration].AsSpan().Fill(iterations[slot]);
        double[][] state = states[slot];
        if (iterations[slot] == 0)
        {
            Run([.. program.Setup], w, u);
            for (int j = 0; j < state.Length; j++)
            {
                Read(program.State[j].First, w, u).CopyTo(state[j]);
            }
        }

        iterations[slot]++;
        for (int j = 0; j < state.Length; j++)
        {
            registers[program.State[j].Present] = state[j];
        }

        Run(body, w, u);
        bool isAwake = !awake.Contains(0);
        double total = VectorFunctions.CopyAndTotal(registers[program.Result], w);
        for (int j = 0; j < state.Length; j++)
        {
            double[] next = registers[program.State[j].Next];
            total += isAwake ? VectorFunctions.CopyAndTotal(next, state[j]) : CopyIfAwake(next, state[j], awake);
        }

        if (!double.IsFinite(total))
        {
            BlameLine(slot);
        }
    }

    /// <summary>Returns the sum of the next values.</summary>
    private static double CopyIfAwake(double[] next, double[] present, ReadOnlySpan<double> awake)
    {
        for (int i = 0; i < next.Length; i++)
        {
            present[i] = awake[i % awake.Length] == 0 ? present[i] : next[i];
        }

        return TensorPrimitives.Sum<double>(next);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> Read(int register, ReadOnlySpan<double> w, ReadOnlySpan<double> u) =>
        register switch
        {
            UpdateProgram.W => w,
            UpdateProgram.U => u,
            _ => registers[register],
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(Instruction[] instructions, ReadOnlySpan<double> w, ReadOnlySpan<double> u)
    {
        foreach (Instruction next in instructions)
        {
            next.Apply(Read(next.A, w, u), Read(next.B, w, u), Read(next.C, w, u), registers[next.Result]);
        }
    }

    /// <summary>
    /// Throws if a trial that has not diverged gets a value that is not finite, naming the first line that has one.
    /// </summary>
    private void BlameLine(int slot)
    {
        // A line that only names w or the state would show their next values by now.
        bool IsComputed(Assignment line) =>
            line.Result > UpdateProgram.U && !program.State.Exists(variable => variable.Present == line.Result);
        for (int trial = 0; trial < trials; trial++)
        {
            double error = registers[UpdateProgram.E][trial];
            foreach (Assignment line in Math.Abs(error) < Diverging ? program.Assignments.Where(IsComputed) : [])
            {
                double[] values = registers[line.Result];
                double wrong = values
                    .Where((_, i) => i % trials == trial)
                    .FirstOrDefault(value => !(Math.Abs(value) < Diverging * Diverging));
                if (!double.IsFinite(wrong))
                {
                    throw Refusal.OfRun(
                        Invariant(
                            $"{line.Place}{line.Name} turns {(double.IsNaN(wrong) ? "NaN" : "infinite")} at i "
                                + $"= {iterations[slot] - 1}, where e = {error:G3}. Look for a division by 0, or a "
                                + $"root or logarithm of a negative number."
                        )
                    );
                }

                if (wrong != 0)
                {
                    break;
                }
            }
        }
    }
}
