package org.lesionnode;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class LayersTest {
    private static final List<List<String>> LOWEST_FIRST = List.of(
            List.of("volume"),
            List.of("registration", "inference"),
            List.of("anatomy", "evaluation"),
            List.of("lesion"),
            List.of("analysis", "report"),
            List.of("dicom"),
            List.of("node"),
            List.of("cli"));

    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.lesionnode");

    @Test
    void aPackageImportsOnlyFromLowerLayers() {
        for (int row = 0; row < LOWEST_FIRST.size() - 1; row++) {
            for (String name : LOWEST_FIRST.get(row)) {
                noClasses()
                        .that()
                        .resideInAPackage(pattern(name))
                        .should()
                        .dependOnClassesThat()
                        .resideInAnyPackage(patternsFrom(row, name))
                        .allowEmptyShould(true)
                        .check(PRODUCT);
            }
        }
    }

    @Test
    void everyClassBelongsToALayer() {
        classes().should().resideInAnyPackage(patternsFrom(0, "")).check(PRODUCT);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("org.lesionnode.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void onlyTheDicomPackageKnowsTheToolkit() {
        noClasses()
                .that()
                .resideOutsideOfPackage(pattern("dicom"))
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.aoju..")
                .check(PRODUCT);
    }

    @Test
    void nothingUsesWhatUpstreamDcm4cheLacks() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.aoju.bus.core..", "org.aoju.bus.logger..")
                .check(PRODUCT);
    }

    private static String[] patternsFrom(int row, String except) {
        return LOWEST_FIRST.stream()
                .skip(row)
                .flatMap(List::stream)
                .filter(name -> !name.equals(except))
                .map(LayersTest::pattern)
                .toArray(String[]::new);
    }

    private static String pattern(String name) {
        return "org.lesionnode." + name + "..";
    }
}
