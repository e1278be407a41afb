package org.lesionnode.report;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.lesionnode.Internal;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Findings;
import org.lesionnode.report.content.Content;
import org.lesionnode.result.LesionOutline;
import org.lesionnode.result.Result;
import org.lesionnode.result.ResultLesion;
import org.lesionnode.result.Words;

/** The lines of the CSV files. The first two have LST-AI's columns, so that scripts written for it read them. */
public final class Tables {
    private static final String LOAD_HEADER = "Num_Lesions,Num_Vox,Lesion_Volume";
    private static final String LESION_HEADER = "Lesion,Region,Side,Num_Vox,Volume_mm3,Long_Axis_mm,R_mm,A_mm,S_mm";

    private Tables() {}

    /** Of lesions that were not located, and so have no result. */
    public static List<String> totals(List<Blob> blobs) {
        return List.of(LOAD_HEADER, load(blobs));
    }

    @Internal
    public static List<String> totals(Result result) {
        return List.of(LOAD_HEADER, load(result));
    }

    @Deprecated
    public static List<String> byLocation(Findings findings) {
        return byLocation(Content.resultOf(findings));
    }

    @Internal
    public static List<String> byLocation(Result result) {
        List<String> lines = new ArrayList<>(List.of("Region," + LOAD_HEADER));
        result.locations()
                .forEach(place -> lines.add(
                        place.location().title() + "," + load(place.lesionCount(), place.voxels(), place.volumeMm3())));
        return lines;
    }

    @Deprecated
    public static List<String> byLesion(Findings findings) {
        return byLesion(Content.resultOf(findings));
    }

    @Internal
    public static List<String> byLesion(Result result) {
        List<String> lines = new ArrayList<>(List.of(LESION_HEADER));
        for (ResultLesion lesion : result.present()) {
            lines.add(lesion.number() + "," + lesion.location().title() + "," + Words.of(lesion.side()) + ","
                    + measures(lesion.voxels(), lesion.volumeMm3(), lesion.longAxisMm(), lesion.centreRasMm()));
        }
        return lines;
    }

    /** The same table, with no region and no side. */
    public static List<String> byUnlocatedLesion(List<Blob> blobs) {
        List<String> lines = new ArrayList<>(List.of(LESION_HEADER));
        blobs.forEach(blob -> lines.add(lines.size() + ",,,"
                + measures(blob.voxelCount(), blob.volumeMm3(), blob.longAxisMm(), LesionOutline.centreOf(blob))));
        return lines;
    }

    private static String measures(int voxels, double volumeMm3, double longAxisMm, List<Double> centre) {
        return String.format(
                Locale.ROOT,
                "%d,%s,%.1f,%.1f,%.1f,%.1f",
                voxels,
                rounded(volumeMm3, 3),
                longAxisMm,
                centre.get(0),
                centre.get(1),
                centre.get(2));
    }

    static BigDecimal rounded(double value, int decimals) {
        return BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP);
    }

    static String load(List<Blob> blobs) {
        return load(
                blobs.size(),
                blobs.stream().mapToInt(Blob::voxelCount).sum(),
                blobs.stream().mapToDouble(Blob::volumeMm3).sum());
    }

    static String load(Result result) {
        return load(
                result.total().lesionCount(), result.voxels(), result.total().volumeMm3());
    }

    private static String load(int count, int voxels, double volumeMm3) {
        return count + "," + voxels + "," + rounded(volumeMm3, 3);
    }
}
