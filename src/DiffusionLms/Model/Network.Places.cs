namespace DiffusionLms;

public sealed partial class Network
{
    private const double EarthRadiusKm = 6371.0088;
    private const double MostLatitude = 90;
    private const double MostLongitude = 360;

    /// <summary>A pair exactly one radius apart is linked, however its distance was rounded.</summary>
    private const double RadiusRounding = 1e-12;

    /// <summary>The band of Y in which neighbours are looked for, as a multiple of the radius.</summary>
    private const double SearchBand = 1.001;

    /// <summary>Links the nodes that are at most <paramref name="radius"/> apart.</summary>
    public static Network FromPositions(
        IReadOnlyList<(double X, double Y)> positions,
        double radius,
        CombinationRule rule = CombinationRule.Uniform
    )
    {
        Guard.Samples([.. positions.SelectMany(p => new[] { p.X, p.Y })], nameof(positions));
        double Distance(int k, int l) => double.Hypot(positions[k].X - positions[l].X, positions[k].Y - positions[l].Y);
        return FromDistances(positions, Distance, radius, rule);
    }

    /// <summary>The same in three dimensions. The <see cref="Positions"/> are seen from above.</summary>
    public static Network InSpace(
        IReadOnlyList<(double X, double Y, double Z)> positions,
        double radius,
        CombinationRule rule = CombinationRule.Uniform
    )
    {
        Guard.Samples([.. positions.SelectMany(p => new[] { p.X, p.Y, p.Z })], nameof(positions));
        double Across(int k, int l) => double.Hypot(positions[k].X - positions[l].X, positions[k].Y - positions[l].Y);
        double Distance(int k, int l) => double.Hypot(Across(k, l), positions[k].Z - positions[l].Z);
        return FromDistances([.. positions.Select(p => (p.X, p.Y))], Distance, radius, rule);
    }

    /// <summary>
    /// Links places, given in degrees, by great-circle distance. Their <see cref="Positions"/> are kilometres east and
    /// north.
    /// </summary>
    public static Network OnGlobe(
        IReadOnlyList<(double Latitude, double Longitude)> places,
        double radiusKm,
        CombinationRule rule = CombinationRule.Uniform
    )
    {
        Guard.InRange(places.Count, 1, Limits.Nodes, "The number of places");
        foreach ((int k, (double latitude, double longitude)) in places.Index())
        {
            if (!(Math.Abs(latitude) <= MostLatitude && Math.Abs(longitude) <= MostLongitude))
            {
                throw Refusal.Of(
                    Invariant(
                        $"Node {k + 1} is at latitude {latitude}, longitude {longitude}, which is not on the "
                            + $"globe. Give latitude first, in degrees, or use radius for positions in a plane."
                    )
                );
            }
        }

        double perDegree = EarthRadiusKm * Math.PI / 180;
        double narrowing = double.CosPi(places.Average(place => place.Latitude) / 180);
        double East(double longitude) =>
            perDegree * narrowing * Math.IEEERemainder(longitude - places[0].Longitude, 360);
        (double, double)[] positions = [.. places.Select(p => (East(p.Longitude), perDegree * p.Latitude))];
        return FromDistances(positions, (k, l) => GreatCircle(places[k], places[l]), radiusKm, rule);
    }

    private static double GreatCircle((double Latitude, double Longitude) a, (double Latitude, double Longitude) b)
    {
        static double Haversine(double degrees) => Math.Pow(double.SinPi(degrees / 360), 2);

        double narrowing = double.CosPi(a.Latitude / 180) * double.CosPi(b.Latitude / 180);
        double haversine = Haversine(a.Latitude - b.Latitude) + (narrowing * Haversine(a.Longitude - b.Longitude));
        return 2 * EarthRadiusKm * Math.Asin(Math.Sqrt(Math.Min(1, haversine)));
    }

    /// <summary>Links by any distance that is never less than the difference in Y.</summary>
    private static Network FromDistances(
        IReadOnlyList<(double X, double Y)> positions,
        Func<int, int, double> distance,
        double radius,
        CombinationRule rule
    )
    {
        double reach = Guard.NotNegative(radius) * (1 + RadiusRounding);
        int[] rising = [.. Enumerable.Range(0, positions.Count).OrderBy(k => positions[k].Y)];
        IEnumerable<(int, int)> LinksAbove(int k, int rank) =>
            rising
                .Skip(rank + 1)
                .TakeWhile(l => positions[l].Y - positions[k].Y <= SearchBand * reach)
                .Where(l => distance(k, l) <= reach)
                .Select(l => (k, l));
        return Build(positions.Count, rising.SelectMany(LinksAbove), rule, positions);
    }
}
