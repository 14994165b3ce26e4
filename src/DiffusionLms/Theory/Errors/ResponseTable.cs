using System.Runtime.CompilerServices;
using DiffusionLms.Model;

namespace DiffusionLms.Theory.Errors;

/// <summary>
/// A costly response, computed on a grid in the logarithm of the variance as needed, and interpolated.
/// </summary>
internal sealed class ResponseTable(Func<double, Response> compute) : IResponse
{
    private const int CellsPerUnit = 8;

    /// <summary>Keeps the variance, and its reciprocal in κ, within a double's range.</summary>
    private const double Extreme = 1e200;

    /// <summary>The graded panels reach down to 1e-12 of the error's width.</summary>
    private const int Gradings = 25;

    private readonly Dictionary<int, Response> points = [];
    private readonly Dictionary<int, Response[]> cells = [];

    public bool IsLinear => false;

    /// <summary>Each node's response. Nodes with the same noise share one, so they are for one thread.</summary>
    public static IResponse[] For(ErrorFunction? f, NoiseModel noise, int nodes)
    {
        if ((f?.Traits ?? FunctionTraits.Identity) is { IsLinear: true, FarSlope: { } slope })
        {
            return [.. Enumerable.Range(0, nodes).Select(k => LinearResponse.Of(slope, noise.Variance(k)))];
        }

        var gaussian = new ResponseTable(variance => Integrate(f!, new ErrorLaw(variance, 0)));
        Response OfPart(NoisePart part, double excess) =>
            part.HalfWidth > 0
                ? Integrate(f!, new ErrorLaw(excess + part.Variance, part.HalfWidth))
                : gaussian.At(excess + part.Variance);
        return NoiseMixture.ForEachNode(noise, nodes, parts => new ResponseTable(excess =>
            parts.Aggregate(default(Response), (sum, part) => sum + (part.Weight * OfPart(part, excess)))
        ));
    }

    /// <summary>The weights of the cubic through the points at −1, 0, 1 and 2, at x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void CubicShares(double x, Span<double> shares)
    {
        shares[0] = -x * (x - 1) * (x - 2) / 6;
        shares[1] = (x + 1) * (x - 1) * (x - 2) / 2;
        shares[2] = -(x + 1) * x * (x - 2) / 2;
        shares[3] = (x + 1) * x * (x - 1) / 6;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Response At(double variance)
    {
        if (!(variance < Extreme))
        {
            return new Response(double.NaN, double.NaN, double.NaN);
        }

        double place = CellsPerUnit * Math.Log(Math.Max(variance, 1 / Extreme));
        int cell = (int)Math.Floor(place);
        Response[] near = cells.TryGetValue(cell, out Response[]? known) ? known : Fill(cell);
        Span<double> shares = [0, 0, 0, 0];
        CubicShares(place - cell, shares);
        return (shares[0] * near[0]) + (shares[1] * near[1]) + (shares[2] * near[2]) + (shares[3] * near[3]);
    }

    /// <summary>Integration by parts moves the derivatives from f to the density, so f may jump.</summary>
    private static Response Integrate(ErrorFunction f, ErrorLaw law)
    {
        ErrorPoint[] rule = law.Points(f.Breakpoints, Gradings);
        var values = new double[rule.Length];
        f.Evaluate([.. rule.Select(point => point.Error)], values);
        Response sum = default;
        for (int i = 0; i < rule.Length; i++)
        {
            double square = values[i] * values[i];
            sum += new Response(rule[i].Slope * values[i], rule[i].Mass * square, rule[i].Curvature * square);
        }

        return sum;
    }

    private Response[] Fill(int cell)
    {
        Response Point(int index) =>
            points.TryGetValue(index, out Response known)
                ? known
                : points[index] = compute(Math.Exp((double)index / CellsPerUnit));
        return cells[cell] = [.. Enumerable.Range(cell - 1, 4).Select(Point)];
    }
}
