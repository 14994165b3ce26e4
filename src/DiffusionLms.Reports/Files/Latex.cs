namespace DiffusionLms.Reports;

/// <summary>Writes a table that plain LaTeX can set, with no package.</summary>
internal static class Latex
{
    private static readonly Dictionary<char, string> Symbols = new()
    {
        ['\\'] = @"\textbackslash{}",
        ['~'] = @"\textasciitilde{}",
        ['^'] = @"\textasciicircum{}",
        ['<'] = @"\textless{}",
        ['>'] = @"\textgreater{}",
        ['|'] = @"\textbar{}",
        ['['] = "{[}",
        [']'] = "{]}",
        ['*'] = "{*}",
        ['−'] = "$-$",
        ['—'] = "---",
        ['±'] = @"$\pm$",
        ['×'] = @"$\times$",
        ['∞'] = @"$\infty$",
        ['²'] = "$^2$",
        ['α'] = @"$\alpha$",
        ['β'] = @"$\beta$",
        ['γ'] = @"$\gamma$",
        ['δ'] = @"$\delta$",
        ['ε'] = @"$\varepsilon$",
        ['λ'] = @"$\lambda$",
        ['μ'] = @"$\mu$",
        ['µ'] = @"$\mu$",
        ['ρ'] = @"$\rho$",
        ['σ'] = @"$\sigma$",
        ['Γ'] = @"$\Gamma$",
    };

    public static string Escape(string text) => string.Concat(text.Select(c =>
        Symbols.TryGetValue(c, out string? command) ? command : c is '#' or '$' or '%' or '&' or '_' or '{' or '}' ? $"\\{c}" : char.IsControl(c) ? " " : c.ToString()));

    public static string Table(string caption, string[] header, IEnumerable<string[]> rows)
    {
        static string Row(string[] cells) => $"    {string.Join(" & ", cells.Select(Escape))} \\\\\n";
        return $"\\begin{{table}}\n  \\centering\\small\n  \\caption{{{Escape(caption)}}}\n  \\begin{{tabular}}{{l{new string('r', header.Length - 1)}}}\n"
            + $"    \\hline\n{Row(header)}    \\hline\n{string.Concat(rows.Select(Row))}    \\hline\n  \\end{{tabular}}\n\\end{{table}}\n";
    }
}
