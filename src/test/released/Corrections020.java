package org.lesionnode.analysis;

import static org.lesionnode.analysis.SimulatedVisits.LEFT_FRONTAL;
import static org.lesionnode.analysis.SimulatedVisits.RIGHT_FRONTAL;
import static org.lesionnode.analysis.SimulatedVisits.RIGHT_PARIETAL;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.lesionnode.inference.Device;
import org.lesionnode.inference.TinyPack;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.VisitLabel;
import org.lesionnode.lesion.review.Correction;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.report.content.Content;
import org.lesionnode.report.content.Prior;
import org.lesionnode.report.picture.Overlay;
import org.lesionnode.report.review.ReviewFiles;
import org.lesionnode.report.review.ReviewList;

/**
 * Compiled against release 0.2.0. Writes a line for each of some random corrections of a simulated follow-up: the
 * correction as it was stored, the lesions of its SEG, and the lesions of its comparison.
 */
public final class Corrections020 {
    private static final int CORRECTIONS = 12;
    private static final ObjectMapper JSON = new ObjectMapper();

    record Marked(VoxelSet voxels, Location location) {}

    record Compared020(VoxelSet voxels, String status) {}

    record Case(Correction correction, List<Marked> seg, List<Compared020> comparison) {}

    public static void main(String[] arguments) throws IOException {
        Path pack = Files.createTempDirectory("pack");
        TinyPack.findingBrightSpots(pack);
        var settings = new AnalysisSettings(Path.of("atlas"), Path.of("models/brain"), pack, 2, Device.CPU, null, 0, null);
        List<String> lines = new ArrayList<>();
        try (FollowUp followUp = FollowUp.open(settings, FollowUp.DEFAULT_ALPHA)) {
            VisitRecord first = followUp.examine(SimulatedVisits.visit(1, RIGHT_PARIETAL), StageListener.SILENT)
                    .record()
                    .labelled(new VisitLabel("first", null));
            Visit images = SimulatedVisits.visit(2, LEFT_FRONTAL, RIGHT_FRONTAL);
            Examined second = followUp.examine(images, StageListener.SILENT);
            ReviewList list = listOf(second, compare(followUp, first, second.record()), pack);
            for (int seed = 0; seed < CORRECTIONS; seed++) {
                Correction correction = randomCorrection(list, second.findings(), new SplittableRandom(seed), seed % 4 == 3);
                lines.add(JSON.writeValueAsString(caseOf(correction, followUp, first, images)));
            }
        }
        Files.write(Path.of(arguments[0]), lines);
    }

    private static Change compare(FollowUp followUp, VisitRecord first, VisitRecord second) {
        return ((Compared.Done) followUp.compare(first, second, StageListener.SILENT)).change();
    }

    private static ReviewList listOf(Examined second, Change change, Path folder) throws IOException {
        Content content =
                new Content(second.findings(), List.of(), List.of(), List.of(), Prior.compared(change, "prior", List.of()));
        List<Integer> slices = IntStream.range(0, change.grid().nz()).boxed().toList();
        new ReviewFiles(content, new Overlay(content, second.record().brainFlair(), slices))
                .write("flair", VoxelSet.EMPTY, folder);
        return JSON.readValue(folder.resolve(ReviewList.FILE).toFile(), ReviewList.class);
    }

    /** A SEG erases one lesion, and widens another by a voxel. */
    private static Correction randomCorrection(ReviewList list, Findings found, SplittableRandom random, boolean bySeg) {
        if (bySeg) {
            List<Lesion> kept = new ArrayList<>(found.lesions());
            kept.remove(random.nextInt(kept.size()));
            IntStream shifted = kept.get(random.nextInt(kept.size())).blob().voxels().map(at -> at + 1);
            return Correction.ofMask("id", "Reader", "flair", VoxelSet.of(kept).or(VoxelSet.of(shifted)), null);
        }
        Map<Integer, ReviewList.Decision> decisions = new TreeMap<>();
        Map<Integer, Location> locations = new TreeMap<>();
        for (int item = 1; item <= list.items().size(); item++) {
            int choice = random.nextInt(8);
            if (choice < 4) {
                decisions.put(item, ReviewList.Decision.values()[choice]);
            } else if (choice == 4) {
                locations.put(item, Location.values()[random.nextInt(4)]);
            }
        }
        return list.corrected("id", "Reader", decisions, locations, null);
    }

    private static Case caseOf(Correction correction, FollowUp followUp, VisitRecord first, Visit images) {
        VisitRecord corrected =
                followUp.examine(images, correction, StageListener.SILENT).record();
        return new Case(
                correction,
                corrected.lesions().stream()
                        .map(each -> new Marked(VoxelSet.of(each.blob().voxels()), each.location()))
                        .toList(),
                compare(followUp, first, corrected).lesions().stream()
                        .map(each -> new Compared020(VoxelSet.of(each.voxels()), each.status().name()))
                        .toList());
    }
}
