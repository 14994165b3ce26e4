using DiffusionLms.IO.Expressions;
using DiffusionLms.IO.Updates;

namespace DiffusionLms.IO.Scenarios;

/// <summary>
/// A typed update as a scenario gives it: its lines, the first value of each state, and the place of each line.
/// </summary>
internal sealed record UpdateRecipe(string Text, Dictionary<string, string> State, Func<int, string> PlaceOf)
{
    /// <summary>The parameters that it names.</summary>
    public IEnumerable<string> Mentioned =>
        UpdateCompiler.FreeNames(Text).Union(State.Values.SelectMany(ExpressionParser.Names)).Except(State.Keys);

    /// <summary>Null if the algorithm has none.</summary>
    public static UpdateRecipe? Read(Section section)
    {
        if (section.Text(Keys.Update.Name) is not { } text)
        {
            section.Forbid(section.Has(Keys.Update.Name) ? [] : [Keys.State.Name], "without update");
            return null;
        }

        Section? table = section.InlineTable(Keys.State);
        string First(string name) =>
            table![name]!.Value is long or double
                ? TomlText.Number(table.Number(name, Allowed.Any) ?? 0)
                : table.Text(name) ?? "0";
        int firstLine = section.Context.FirstLineOf(section[Keys.Update.Name]!);
        return new UpdateRecipe(text, (table?.Names ?? []).ToDictionary(name => name, First), line =>
            section.Context.Place(firstLine + line)
        );
    }

    /// <summary>A compiler that has taken the state.</summary>
    public UpdateCompiler Started(IReadOnlyDictionary<string, double> values) =>
        State.Aggregate(new UpdateCompiler(Text, values, PlaceOf), (compiler, state) =>
            compiler.AddState(state.Key, state.Value)
        );
}
