using System.Diagnostics.CodeAnalysis;

namespace DiffusionLms.IO;

/// <summary>How a table is laid out, where its values allow more than one interpretation.</summary>
public enum DataLayout
{
    /// <summary>Each column is one signal, or one node's values.</summary>
    Columns,

    /// <summary>Each row is.</summary>
    Rows,

    /// <summary>The first of the columns gives the order of the rows.</summary>
    Indexed,

    /// <summary>The columns are time, node and value, or node and value.</summary>
    [SuppressMessage("Naming", "CA1720", Justification = "It is what such tables are called.")]
    Long,

    /// <summary>The columns are tap and weight; or two nodes, and a weight that is 0 for no link.</summary>
    Sparse,

    /// <summary>One list, which goes on from line to line.</summary>
    Wrapped,

    /// <summary>A square matrix, with an entry other than 0 for each link.</summary>
    Adjacency,

    /// <summary>A list of links, after a line that counts the nodes and the links.</summary>
    Counted,
}
