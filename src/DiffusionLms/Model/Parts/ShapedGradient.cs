using DiffusionLms.Model;

namespace DiffusionLms;

/// <summary>ψ = f(e)·Guᵀ/n, with n = δ + uGuᵀ. A factor that is null is left out; with none, it is LMS.</summary>
internal sealed partial record ShapedGradient(ErrorFunction? Error, double? Delta, Proportion? Proportion) : Gradient
{
    public override GradientTraits Traits
    {
        get
        {
            FunctionTraits f = Error?.Traits ?? FunctionTraits.Identity;
            bool isLinear = f is { IsLinear: true, Restores: true } && Proportion is null;
            return new GradientTraits
            {
                // A gain that follows the weights can turn ψ away from the error.
                Shape = Proportion is null ? f : f with { Restores = false },
                IsLinear = isLinear,
                IsProjection = isLinear,
                Normalization = Delta,
                SeesOnlyError = Proportion is null,
            };
        }
    }

    /// <summary>Leaves out a factor that changes nothing, however it was spelled. At a = −1, G is I.</summary>
    public static ShapedGradient Of(ErrorFunction? error, double? delta, double? proportionate) =>
        new(
            error?.Traits is { IsLinear: true, FarSlope: 1 } ? null : error,
            delta,
            proportionate is > -1 and var a ? new Proportion(a) : null
        );
}
