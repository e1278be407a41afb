package org.lesionnode.lesion;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.lesionnode.Internal;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Volume;

/**
 * All that one visit's analysis found, on the FLAIR's own grid.
 *
 * @param warnings reasons for doubt, in plain sentences; every report shows them
 * @param checks those that passed as well as those that did not
 * @param possibleLesions suspected but not asserted, with numbers of their own; in no mask, count or McDonald area
 * @param networkLesions as the networks found them, before any reader's decision
 * @param measurements what else was measured in the images; every output lists them
 * @param assessesMcDonald false where a site has turned the McDonald areas off
 */
public record Findings(
        Grid grid,
        List<Lesion> lesions,
        Provenance provenance,
        List<String> warnings,
        List<QualityCheck> checks,
        List<Lesion> possibleLesions,
        List<Lesion> networkLesions,
        List<MeasurementGroup> measurements,
        boolean assessesMcDonald) {
    public static final String DISCLAIMER = "Research use only, not for diagnosis";

    public Findings {
        lesions = List.copyOf(lesions);
        warnings = List.copyOf(warnings);
        checks = List.copyOf(checks);
        possibleLesions = List.copyOf(possibleLesions);
        networkLesions = List.copyOf(networkLesions);
        measurements = List.copyOf(measurements);
        if (!lesions.stream().allMatch(lesion -> lesion.blob().grid().equals(grid))) {
            throw new IllegalArgumentException("Every lesion must lie on the findings' grid");
        }
    }

    @Deprecated
    public Findings(Grid grid, List<Lesion> lesions, Provenance provenance, List<String> warnings) {
        this(grid, lesions, provenance, warnings, List.of());
    }

    @Deprecated
    public Findings(
            Grid grid, List<Lesion> lesions, Provenance provenance, List<String> warnings, List<QualityCheck> checks) {
        this(grid, lesions, provenance, warnings, checks, List.of());
    }

    @Deprecated
    public Findings(
            Grid grid,
            List<Lesion> lesions,
            Provenance provenance,
            List<String> warnings,
            List<QualityCheck> checks,
            List<Lesion> possibleLesions) {
        this(grid, lesions, provenance, warnings, checks, possibleLesions, lesions, List.of(), true);
    }

    /** With other lesions in place of the networks'. */
    @Internal
    public Findings withLesions(List<Lesion> decided, List<Lesion> stillPossible) {
        return new Findings(
                grid,
                decided,
                provenance,
                warnings,
                checks,
                stillPossible,
                networkLesions,
                measurements,
                assessesMcDonald);
    }

    @Internal
    public Findings withQuality(List<String> allWarnings, List<QualityCheck> allChecks) {
        return new Findings(
                grid,
                lesions,
                provenance,
                allWarnings,
                allChecks,
                possibleLesions,
                networkLesions,
                measurements,
                assessesMcDonald);
    }

    public List<Lesion> in(Location location) {
        return lesions.stream().filter(lesion -> lesion.location() == location).toList();
    }

    public double volumeMm3() {
        return volumeOf(lesions);
    }

    public double volumeMm3(Location location) {
        return volumeOf(in(location));
    }

    /** The McDonald areas that hold a sure lesion of 3 mm or more. The cord and the optic nerve are never seen. */
    public List<Location> mcDonaldAreas() {
        return areasWith(Set.of(McDonaldRule.Support.FIRM, McDonaldRule.Support.UNCERTAIN_LOCATION));
    }

    /** Those of the McDonald areas that rest on lesions of uncertain location alone. */
    public List<Location> uncertainMcDonaldAreas() {
        return areasWith(Set.of(McDonaldRule.Support.UNCERTAIN_LOCATION));
    }

    public Mask mask() {
        return maskOf(lesions);
    }

    public Mask mask(Location location) {
        return maskOf(in(location));
    }

    /** Each lesion's voxels hold its location's label. */
    public Volume locationLabels() {
        Volume labels = Volume.zeros(grid);
        for (Lesion lesion : lesions) {
            lesion.blob()
                    .voxels()
                    .forEach(index -> labels.values()[index] = lesion.location().label());
        }
        return labels;
    }

    private List<Location> areasWith(Set<McDonaldRule.Support> wanted) {
        McDonaldRule rule = new McDonaldRule(lesions.stream()
                .map(lesion -> new McDonaldRule.AreaLesion(
                        lesion.location(),
                        lesion.locationUncertain(),
                        lesion.longAxisMm(),
                        lesion.blob().isMass(),
                        McDonaldRule.isGood(lesion.confidence()),
                        false))
                .toList());
        return Arrays.stream(Location.values())
                .filter(location -> assessesMcDonald && wanted.contains(rule.supportFor(location)))
                .toList();
    }

    private double volumeOf(List<Lesion> some) {
        return some.stream().mapToInt(lesion -> lesion.blob().voxelCount()).sum() * grid.voxelVolumeMm3();
    }

    private Mask maskOf(List<Lesion> some) {
        return Mask.ofVoxels(
                grid, some.stream().flatMapToInt(lesion -> lesion.blob().voxels()));
    }
}
