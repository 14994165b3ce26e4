namespace DiffusionLms.Theory.Errors;

/// <summary>What an error function makes of an error: α = E f′(e), β = E f²(e) and κ = E (f²)″(e).</summary>
internal readonly record struct Response(double Alpha, double Beta, double Kappa)
{
    public static Response operator +(Response a, Response b) =>
        new(a.Alpha + b.Alpha, a.Beta + b.Beta, a.Kappa + b.Kappa);

    public static Response operator *(double factor, Response a) =>
        new(factor * a.Alpha, factor * a.Beta, factor * a.Kappa);
}

/// <summary>A node's <see cref="Response"/> to its noise plus a Gaussian error of any variance.</summary>
internal interface IResponse
{
    /// <summary>
    /// Whether α and κ are constant and β is a straight line, so that only the mean of the variance matters.
    /// </summary>
    bool IsLinear { get; }

    Response At(double variance);
}

/// <summary>The response of f(e) = slope · e, or that of any f near a variance of zero.</summary>
internal sealed class LinearResponse(Response atZero) : IResponse
{
    public bool IsLinear => true;

    public static LinearResponse Of(double slope, double noise) =>
        new(new Response(slope, slope * slope * noise, 2 * slope * slope));

    public Response At(double variance) => atZero with { Beta = atZero.Beta + (atZero.Kappa * variance / 2) };
}
