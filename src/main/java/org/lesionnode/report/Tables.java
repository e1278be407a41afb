package org.lesionnode.report;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.volume.Vec3;

/** The lines of the CSV files. The first two have LST-AI's columns, so that scripts written for it read them. */
public final class Tables {
    private Tables() {}

    public static List<String> totals(List<Blob> blobs) {
        return List.of("Num_Lesions,Num_Vox,Lesion_Volume", load(blobs));
    }

    public static List<String> byLocation(Findings findings) {
        List<String> lines = new ArrayList<>(List.of("Region,Num_Lesions,Num_Vox,Lesion_Volume"));
        for (Location location : Location.values()) {
            lines.add(location.title() + ","
                    + load(findings.in(location).stream().map(Lesion::blob).toList()));
        }
        return lines;
    }

    public static List<String> byLesion(Findings findings) {
        List<String> lines =
                new ArrayList<>(List.of("Lesion,Region,Side,Num_Vox,Volume_mm3,Long_Axis_mm,R_mm,A_mm,S_mm"));
        for (Lesion lesion : findings.lesions()) {
            Vec3 centre = lesion.blob().centre();
            lines.add(String.format(
                    Locale.ROOT,
                    "%d,%s,%s,%d,%s,%.1f,%.1f,%.1f,%.1f",
                    lesion.number(),
                    lesion.location().title(),
                    lesion.side().name().toLowerCase(Locale.ROOT),
                    lesion.blob().voxelCount(),
                    rounded(lesion.volumeMm3(), 3),
                    lesion.longAxisMm(),
                    centre.x(),
                    centre.y(),
                    centre.z()));
        }
        return lines;
    }

    static BigDecimal rounded(double value, int decimals) {
        return BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP);
    }

    private static String load(List<Blob> blobs) {
        int voxels = blobs.stream().mapToInt(Blob::voxelCount).sum();
        return blobs.size() + "," + voxels + ","
                + rounded(blobs.stream().mapToDouble(Blob::volumeMm3).sum(), 3);
    }
}
