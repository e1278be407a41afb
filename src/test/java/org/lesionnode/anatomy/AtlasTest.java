package org.lesionnode.anatomy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lesionnode.Needs;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

class AtlasTest {
    @ParameterizedTest
    @CsvSource({
        "LATERAL_VENTRICLE, .*Lateral_Ventricle, 0.85",
        "INFRATENTORIAL, .*(Brainstem|Cerebellum|Vermal).*, 0.92",
        "DEEP_GREY, .*(Thalamus|Caudate|Putamen|Pallidum|Accumbens).*, 0.70",
        "CORTEX, (?!.*(Ventricle|Brainstem|Cerebellum|Vermal|Thalamus|Caudate|Putamen|Pallidum|Accumbens|Dience|Chiasm)).*, 0.80"
    })
    void theRegionsAgreeWithCerebrA(Region region, String names, double leastDice) throws IOException {
        Set<Integer> labels = Files.readAllLines(Needs.shared("data/atlas-reference/CerebrA.txt")).stream()
                .map(line -> line.strip().split("\\s+", 2))
                .filter(fields -> fields.length == 2 && fields[1].matches(names))
                .map(fields -> Integer.valueOf(fields[0]))
                .collect(Collectors.toSet());
        Grid grid = Shipped.ATLAS.grid();
        Volume reference = Resampling.nearest(Shipped.image("atlas-reference", "CerebrA"), grid);
        double dice = Shipped.dice(
                Mask.of(grid, at -> Region.of(Shipped.ATLAS.regions().get(at)) == region),
                Mask.of(grid, at -> labels.contains(Math.round(reference.get(at)))));
        System.out.printf("%s: %.3f%n", region, dice);
        assertThat(dice).isGreaterThan(leastDice);
    }
}
