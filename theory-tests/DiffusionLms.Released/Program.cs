// A user's program, written against the releases. It builds against each, and against today's source.
using DiffusionLms.Released;

if (args is ["time"])
{
    Timings.Print();
}
else if (args is ["time", "recording"])
{
    Timings.PrintRecording();
}
else
{
    Results.Print();
#if HAS_VARIANTS
    VariantResults.Print();
#endif
}
