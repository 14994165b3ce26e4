using System.Text.Json;

namespace DiffusionLms.Cli.Output;

/// <summary>
/// A command's JSON as arrays in a .mat or .npz file. It appears whole or not at all, and replaces only a file that
/// was saved in this way.
/// </summary>
internal sealed class SavedResults
{
    private readonly string path;
    private readonly bool isMat;

    public SavedResults(string path)
    {
        this.path = path;
        isMat = path.EndsWith(".mat", StringComparison.OrdinalIgnoreCase);
        if (!isMat && !path.EndsWith(".npz", StringComparison.OrdinalIgnoreCase))
        {
            throw Refusal.Of($"--save is {Wording.Quote(path)}; it must end in .mat or .npz.");
        }

        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new InputException(path, 0, "there is no such folder. Make it, or choose another with --save.");
        }

        RequireFree();
    }

    /// <summary>Takes what <see cref="JsonOutput"/> takes.</summary>
    public void Write<T>(
        IEnumerable<string> labels,
        IEnumerable<T> results,
        Func<JsonOutput, T, IEnumerable<Finding>> write
    )
    {
        using var text = new MemoryStream();
        JsonOutput.Write(text, labels, results, write);
        using var json = JsonDocument.Parse(text.GetBuffer().AsMemory(0, (int)text.Length));
        IEnumerable<SavedArray> arrays = SavedArray
            .From([.. json.RootElement.GetProperty("algorithms").EnumerateArray()])
            .Append(new SavedArray("format_version", [1], [JsonOutput.FormatVersion]));
        string partial = $"{path}.{Path.GetRandomFileName()}";
        try
        {
            using (FileStream stream = File.Create(partial))
            {
                Action<Stream, IEnumerable<SavedArray>> writeAll = isMat ? MatWriter.Write : NpzWriter.Write;
                writeAll(stream, arrays);
            }

            RequireFree();
            HeldOpen.Move(partial, path, shown: path, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    private void RequireFree()
    {
        bool IsOurs()
        {
            using FileStream stream = File.OpenRead(path);
            return isMat ? MatWriter.IsOurs(stream) : NpzWriter.IsOurs(stream);
        }

        if (Directory.Exists(path) || (File.Exists(path) && !HeldOpen.Explained(path, IsOurs)))
        {
            throw new InputException(
                path,
                0,
                "this is not as dlms saved it, so it is left alone. Move it, or give --save another name."
            );
        }
    }
}
