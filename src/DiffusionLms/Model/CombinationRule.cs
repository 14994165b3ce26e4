namespace DiffusionLms;

/// <summary>How node k weighs neighbour l. Below, n_k counts k's neighbours, itself included.</summary>
public enum CombinationRule
{
    /// <summary>a_lk = 1/n_k.</summary>
    Uniform,

    /// <summary>a_lk = 1/max(n_k, n_l) for l ≠ k, and a_kk takes the rest.</summary>
    Metropolis,

    /// <summary>a_lk = n_l / Σ n_j, summed over k's neighbours j.</summary>
    RelativeDegree,

    /// <summary>No cooperation: Γ is the identity.</summary>
    None,
}
