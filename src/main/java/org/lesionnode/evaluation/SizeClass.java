package org.lesionnode.evaluation;

/** The groups of lesion volume in Wiltgen et al. (2024), section 3.3. Each includes its upper limit. */
public enum SizeClass {
    TO_10("3-10 mm3", 0, 10),
    TO_100("11-100 mm3", 10, 100),
    TO_1000("101-1000 mm3", 100, 1000),
    TO_10000("1001-10000 mm3", 1000, 10_000),
    LARGER("over 10000 mm3", 10_000, Double.POSITIVE_INFINITY);

    private final String title;
    private final double aboveMm3;
    private final double upToMm3;

    SizeClass(String title, double aboveMm3, double upToMm3) {
        this.title = title;
        this.aboveMm3 = aboveMm3;
        this.upToMm3 = upToMm3;
    }

    public String title() {
        return title;
    }

    public boolean holds(Match lesion) {
        double volumeMm3 = lesion.volumeMm3() * (1 - Match.ROUNDING / 10);
        return lesion.isCounted() && volumeMm3 > aboveMm3 && volumeMm3 <= upToMm3;
    }
}
