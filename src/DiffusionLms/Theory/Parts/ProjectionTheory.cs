namespace DiffusionLms;

internal partial record ProjectionGradient
{
    /// <summary>Above order 1, ψ depends on past regressors, which the models do not carry.</summary>
    public override IGradientTheory? Theory => AsNlms?.Theory;
}
