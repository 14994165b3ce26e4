using DiffusionLms.IO.Formats;

namespace DiffusionLms.IO.Tables;

/// <summary>Links between nodes that are numbered from 0, and the least number of nodes that the file gives.</summary>
internal sealed record LinkList(int Nodes, (int First, int Second)[] Links)
{
    public string Size => $"{Wording.Count(Distinct().Length, "link")} among {Wording.Count(Nodes, "node")}";

    public static LinkList Of(IEnumerable<(int First, int Second)> links, int leastNodes = 1)
    {
        (int First, int Second)[] all = [.. links];
        return new LinkList(all.Select(link => Math.Max(link.First, link.Second) + 1).Append(leastNodes).Max(), all);
    }

    public static LinkList FromValues(double[][] values) =>
        new((int)values[0][0], [.. values.Skip(1).Select(link => ((int)link[0], (int)link[1]))]);

    /// <summary>The form in which interpretations are compared: the number of nodes, and then each link once.</summary>
    public double[][] ToValues() =>
        [
            [Nodes],
            .. Distinct().Select(link => new double[] { link.Low, link.High }),
        ];

    private (int Low, int High)[] Distinct() =>
        [
            .. Links
                .Where(link => link.First != link.Second)
                .Select(link => (Math.Min(link.First, link.Second), Math.Max(link.First, link.Second)))
                .Distinct()
                .Order(),
        ];
}

/// <summary>Reads a network's links: a list, which may be weighted or counted, or an adjacency matrix.</summary>
internal static class LinkFile
{
    private const int MostRows = 4 * Limits.Links;

    public static LinkList Read(string path, TableOptions options) =>
        DataSource.Read(
            path,
            options,
            needsPairs: true,
            table => Settle(table, Readings(table)),
            rows => FromRows(rows, path, options)
        );

    private static LinkList Settle(Table table, IEnumerable<Interpretation> interpretations) =>
        LinkList.FromValues(Interpretation.Settle(table, interpretations));

    private static LinkList FromRows(IRows source, string path, TableOptions options)
    {
        Row[] rows = [.. source.Sample.Concat(source.Rest()).Take(MostRows + 1)];
        if (rows.Length is 0 or > MostRows)
        {
            throw new InputException(
                path,
                0,
                Invariant($"a network has from 1 to {Limits.Links:N0} links, which this cannot be. Check the file.")
            );
        }

        static bool HasNumbers(Row row) => row.Cells.Count(Cells.IsData) >= 2;
        if (2 * rows.Count(HasNumbers) < rows.Length && !HasNumbers(rows[^1]))
        {
            var named = LinkList.Of(NamedLinks.Read(rows, path, options));
            options.OnRead?.Invoke(new FileReading(path, $"{source.Source}, as {named.Size} that have names", null));
            return named;
        }

        Table TableOf(Row[] some) =>
            TextTable.Read(
                new ListedRows(some, source.Source)
                {
                    Delimiter = source.Delimiter,
                    CommentHeader = source.CommentHeader,
                },
                path,
                options,
                needsPairs: true
            );
        double[] counts =
        [
            .. rows[0]
                .Cells.Select(cell =>
                    Cells.TryParse(cell, false, out double count) && double.IsInteger(count) ? count : -1
                ),
        ];
        bool isStated = options.Layout == DataLayout.Counted;
        bool isMatrixMarket =
            counts is [var height, var width, var entries]
            && height == width
            && height > 1
            && entries == rows.Length - 1;
        bool mustCount =
            isStated
            || (counts.Length < rows[^1].Cells.Length && options.Header != true)
            || (isMatrixMarket && rows.Length > 3);
        bool mayCount =
            counts is [_, var links]
            && links == rows.Length - 1
            && options is { Columns: null, Layout: null, Header: null };
        if (rows.Length == 1 || counts.Length > 3 || counts.Any(count => count < 1) || !(mustCount || mayCount))
        {
            Table table = TableOf(rows);
            return Settle(table, Readings(table));
        }

        Table rest = TableOf(rows[1..]);
        Interpretation[] counted =
        [
            .. Readings(rest)
                .Select(interpretation => Counted(interpretation, counts, rest.Rows))
                .OfType<Interpretation>(),
        ];
        if (mustCount && counted.Length == 0)
        {
            throw new InputException(
                path,
                rows[0].Line,
                $"{Wording.Quote(string.Join(' ', rows[0].Cells))} is not a link, and does not count the "
                    + $"nodes and links below it. Correct it, or remove it."
            );
        }

        // A first line such as "5 4" is a link too, unless it would bring nodes that nothing else names.
        int nodes = (int)Readings(rest).First().Values[0][0];
        bool mayBeLink = !mustCount && (counted.Length == 0 || (counts[0] != counts[1] && counts[1] <= nodes + 1));
        bool isCount = mustCount || !mayBeLink || counts[0] == nodes;
        Table whole = mayBeLink ? TableOf(rows) : rest;
        return Settle(whole, [.. isCount ? counted : [], .. mayBeLink ? Readings(whole) : []]);
    }

    /// <summary>
    /// The interpretation under a line that counts nodes, or links, or both; null if the counts are wrong.
    /// </summary>
    private static Interpretation? Counted(Interpretation interpretation, double[] counts, int rows)
    {
        var list = LinkList.FromValues(interpretation.Values);
        bool countsOnlyLinks = counts is [var only] && only == rows;
        bool holdsNodes =
            counts[0] >= list.Nodes && counts[0] <= Limits.Nodes && (counts.Length == 1 || counts[^1] == rows);
        list = countsOnlyLinks || !holdsNodes ? list : list with { Nodes = (int)counts[0] };
        return countsOnlyLinks || holdsNodes
            ? interpretation with
            {
                How = $"{list.Size}, under a line that counts them",
                Setting = interpretation.Setting with { Layout = DataLayout.Counted },
                Values = list.ToValues(),
            }
            : null;
    }

    private static Interpretation[] Readings(Table table)
    {
        DataLayout? layout = table
            .Allowing(
                "links",
                DataLayout.Columns,
                DataLayout.Rows,
                DataLayout.Sparse,
                DataLayout.Adjacency,
                DataLayout.Counted
            )
            .Options.Layout;
        if (layout == DataLayout.Adjacency)
        {
            return
            [
                AdjacencyMatrix.Read(
                    table,
                    MatrixFile.Square(table)
                        ?? throw table.Fault(
                            Invariant(
                                $"an adjacency matrix is square, and this is {table.Rows} × "
                                    + $"{table.Columns.Length}. {TableOptions.ColumnsRemedy}"
                            )
                        )
                ),
            ];
        }

        bool isOpen = layout is null or DataLayout.Counted && !table.IsSettled;
        double[][]? square = isOpen ? MatrixFile.Square(table) : null;
        Interpretation[] matrix =
            square is not null && AdjacencyMatrix.IsPlausible(square) && !EdgeList.HasNamedEnds(table)
                ? [AdjacencyMatrix.Read(table, square)]
                : [];
        IEnumerable<Interpretation> AlongRows() =>
            EdgeList
                .Readings(table.Turned(), hasRival: false)
                .Select(interpretation =>
                    interpretation with
                    {
                        How = $"{LinkList.FromValues(interpretation.Values).Size}, one a column",
                        Setting = new Setting(DataLayout.Rows, []),
                    }
                );
        bool isWide =
            isOpen
            && table.Rows == 2
            && table.Columns.Length > EdgeList.MostColumns
            && table.Columns.All(column => column is { IsWhole: true, Name: null });
        if (layout == DataLayout.Rows || (isWide && table.Columns.Length > EdgeList.MostColumns + 1))
        {
            return [.. AlongRows()];
        }

        return
        [
            .. matrix,
            .. isWide ? AlongRows() : [],
            .. EdgeList.Readings(table, hasRival: isWide || matrix.Length > 0),
        ];
    }
}
