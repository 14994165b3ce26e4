using DiffusionLms.Cli.Output;

namespace DiffusionLms.Cli.Commands;

/// <summary>The options that settle an ambiguous table.</summary>
internal sealed class TableFlags
{
    private readonly Option<bool> header;
    private readonly Option<bool> noHeader;
    private readonly Option<string?> mark;
    private readonly Option<string?> columns;
    private readonly Option<string?> layout;

    /// <param name="command">Takes the options.</param>
    /// <param name="prefix">What their names start with.</param>
    /// <param name="whose">The file that they are about, for the help.</param>
    public TableFlags(Command command, string prefix = "--", string whose = "The file")
    {
        header = new($"{prefix}header") { Description = $"{whose}'s first row names its columns" };
        noHeader = new($"{prefix}no-header") { Description = $"{whose}'s first row is data" };
        mark = new($"{prefix}decimal") { Description = $"{whose}'s decimal mark" };
        mark.AcceptOnlyFromAmong("point", "comma");
        columns = new($"{prefix}columns")
        {
            Description = $"{whose}'s columns or channels to use, by name, by number from 1, or as 2-9",
            HelpName = "C[,C…]",
        };
        layout = new($"{prefix}layout")
        {
            Description = $"{whose}'s layout, when a message asks for it",
            HelpName = "L",
        };
        layout.AcceptOnlyFromAmong([.. Enum.GetValues<DataLayout>().Select(Wording.Word)]);
        foreach (Option option in All)
        {
            command.Options.Add(option);
        }
    }

    public Option[] All => [header, noHeader, mark, columns, layout];

    public TableOptions Read(ParseResult parsed, Terminal terminal) =>
        new()
        {
            Header = (parsed.GetValue(header), parsed.GetValue(noHeader)) switch
            {
                (true, true) => throw Refusal.Of($"{header.Name} and {noHeader.Name} contradict each other; give one."),
                (false, false) => null,
                var (has, _) => has,
            },
            DecimalComma = parsed.GetValue(mark) is { } word ? word == "comma" : null,
            Columns = parsed.GetValue(columns)?.Split(',', StringSplitOptions.TrimEntries),
            Layout = parsed.GetValue(layout) is { } name ? Enum.Parse<DataLayout>(name, ignoreCase: true) : null,
            Warn = terminal.Warn,
            OnRead = terminal.Read,
        };
}
