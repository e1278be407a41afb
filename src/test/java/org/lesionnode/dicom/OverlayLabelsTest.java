package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Location;
import org.lesionnode.report.content.Content;
import org.lesionnode.report.content.Prior;
import org.lesionnode.report.picture.Overlay;
import org.lesionnode.report.picture.Palette;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

class OverlayLabelsTest {
    @Test
    void aLesionsNumberDoesNotHideASmallLesionAboveIt() {
        Grid grid = Grid.upright(320, 320, 1, 1, Vec3.ZERO);
        Rectangle large = new Rectangle(155, 160, 10, 10);
        Rectangle small = new Rectangle(159, 151, 2, 2);
        Mask lesions =
                Mask.of(grid, at -> large.contains(grid.x(at), grid.y(at)) || small.contains(grid.x(at), grid.y(at)));
        Findings findings = Spots.findings(
                lesions, blob -> blob.voxelCount() > 4 ? Location.PERIVENTRICULAR : Location.JUXTACORTICAL);
        Volume flair = Volume.of(grid, at -> lesions.get(at) ? 200 : 100);

        BufferedImage picture = new Overlay(Content.of(findings, Prior.NONE).outlined(), flair, List.of(1)).picture(0);

        int[] around = picture.getRGB(small.x - 1, small.y - 1, 4, 4, null, 0, 4);
        int colour = Palette.of(Location.JUXTACORTICAL).getRGB();
        assertThat(Arrays.stream(around).filter(pixel -> pixel == colour)).hasSizeGreaterThanOrEqualTo(8);
    }
}
