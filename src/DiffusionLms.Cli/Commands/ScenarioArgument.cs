using DiffusionLms.Cli.Output;

namespace DiffusionLms.Cli.Commands;

/// <summary>A command's scenario, from a file or from standard input, and the choice of one of its curves.</summary>
internal sealed class ScenarioArgument
{
    private const string StandardInput = "-";
    private const int LongestText = 4 << 20;

    private readonly Argument<string?> path;

    private readonly Option<string?> algorithm = new("--algorithm")
    {
        Description = "Only this curve, by label or by number from 1",
        HelpName = "A",
    };

    public ScenarioArgument(Command command, bool optional = false)
    {
        path = AddPath(command, "A scenario file in TOML, or - for standard input", optional);
        command.Options.Add(algorithm);
    }

    /// <summary>An argument that takes no mistyped option for a file's name.</summary>
    public static Argument<string?> AddPath(Command command, string description, bool optional)
    {
        var argument = new Argument<string?>("SCENARIO")
        {
            Description = description,
            Arity = optional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne,
        };
        argument.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: ['-', _, ..] word }])
            {
                result.AddError(
                    $"There is no option {Wording.Quote(word)}. "
                        + $"{Suggestion.For(word, command.Options.Select(option => option.Name))}"
                );
            }
        });
        command.Arguments.Add(argument);
        return argument;
    }

    public bool IsGiven(ParseResult parsed) =>
        (parsed.GetValue(path), parsed.GetValue(algorithm)) switch
        {
            (null, not null) => throw Refusal.Of("--algorithm picks a curve of a scenario; give one."),
            var (name, _) => name is not null,
        };

    /// <summary>Reads the scenario, and prints how its files were read and what is doubtful.</summary>
    public ScenarioFile Load(ParseResult parsed, ScenarioUse use, Terminal terminal)
    {
        string name = parsed.GetValue(path)!;
        ScenarioFile file =
            name == StandardInput
                ? ScenarioFile.Parse(ReadAll(terminal), "standard input", use)
                : ScenarioFile.Load(name, use);
        foreach (FileReading reading in file.Readings)
        {
            terminal.Read(reading);
        }

        foreach (string warning in file.Warnings)
        {
            terminal.Warn(warning);
        }

        return parsed.GetValue(algorithm) is { } choice ? file.Only(NumberOf(choice, file.Algorithms)) : file;
    }

    private static string ReadAll(Terminal terminal)
    {
        using var reader = new StreamReader(terminal.Input());
        char[] text = new char[LongestText + 1];
        int length = reader.ReadBlock(text);
        return length switch
        {
            0 => throw Refusal.Of("standard input is empty. Pipe a scenario into it, or name a file in place of -."),
            > LongestText => throw Refusal.Of(
                "standard input is longer than a scenario's limit of 4 MB. Put its data into files."
            ),
            _ => new string(text, 0, length),
        };
    }

    private static int NumberOf(string choice, IReadOnlyList<NamedAlgorithm> curves)
    {
        int number = Enumerable
            .Range(1, curves.Count)
            .FirstOrDefault(n => curves[n - 1].Label == choice || Invariant($"{n}") == choice);
        return number > 0
            ? number
            : throw Refusal.Of(
                Invariant(
                    $"--algorithm is {Wording.Quote(choice)}; it must be a number from 1 to {curves.Count}, "
                        + $"or a label. {Suggestion.For(choice, curves.Select(curve => curve.Label))}"
                )
            );
    }
}
