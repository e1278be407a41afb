package org.lesionnode;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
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
            List.of("result"),
            List.of("analysis", "report"),
            List.of("dicom"),
            List.of("node"),
            List.of("cli"));

    private static final List<List<String>> NODE_LOWEST_FIRST = List.of(
            List.of("node.files"),
            List.of("node.store", "node.web"),
            List.of("node.metrics", "node.queue"),
            List.of("node.prior", "node.worker"),
            List.of("node.receive", "node.delivery"),
            List.of("node.review", "node.backup"),
            List.of("node.routing", "node.admin"));
    private static final List<List<String>> CLI_LOWEST_FIRST = List.of(
            List.of("cli.config", "cli.io"),
            List.of(
                    "cli.segment",
                    "cli.compare",
                    "cli.evaluate",
                    "cli.series",
                    "cli.service",
                    "cli.admin",
                    "cli.demo",
                    "cli.training"));

    static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.lesionnode");

    @Test
    void aPackageImportsOnlyFromLowerLayers() {
        requireLayers(LOWEST_FIRST);
    }

    @Test
    void soDoTheSubpackagesOfTheNodeAndTheCommands() {
        requireLayers(NODE_LOWEST_FIRST);
        requireLayers(CLI_LOWEST_FIRST);
        classes()
                .that()
                .resideInAPackage("org.lesionnode.node.*..")
                .should()
                .resideInAnyPackage(patternsFrom(NODE_LOWEST_FIRST, 0, ""))
                .check(PRODUCT);
        classes()
                .that()
                .resideInAPackage("org.lesionnode.cli.*..")
                .should()
                .resideInAnyPackage(patternsFrom(CLI_LOWEST_FIRST, 0, ""))
                .check(PRODUCT);
    }

    private static void requireLayers(List<List<String>> layers) {
        for (int row = 0; row < layers.size(); row++) {
            for (String name : layers.get(row)) {
                noClasses()
                        .that()
                        .resideInAPackage(pattern(name))
                        .should()
                        .dependOnClassesThat()
                        .resideInAnyPackage(patternsFrom(layers, row, name))
                        .check(PRODUCT);
            }
        }
    }

    @Test
    void everyClassBelongsToALayer() {
        classes()
                .that()
                .resideOutsideOfPackage("org.lesionnode")
                .should()
                .resideInAnyPackage(patternsFrom(LOWEST_FIRST, 0, ""))
                .check(PRODUCT);
        noClasses()
                .that()
                .resideInAPackage("org.lesionnode")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(patternsFrom(LOWEST_FIRST, 0, ""))
                .check(PRODUCT);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("org.lesionnode.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void whatIsDeprecatedIsThereForOtherProgramsAlone() {
        List<JavaAccess<?>> deprecated = PRODUCT.stream()
                .flatMap(type -> type.getAccessesFromSelf().stream())
                .filter(access -> access.getTargetOwner().getPackageName().startsWith("org.lesionnode"))
                .filter(access -> access.getTarget()
                        .resolveMember()
                        .filter(LayersTest::isDeprecated)
                        .isPresent())
                .toList();

        assertThat(deprecated).as("one deprecated constructor calls the next").isNotEmpty();
        assertThat(deprecated.stream()
                        .filter(access -> !isDeprecated(access.getOrigin()))
                        .map(JavaAccess::getDescription))
                .isEmpty();
    }

    private static boolean isDeprecated(JavaMember member) {
        return member.isAnnotatedWith(Deprecated.class) || member.getOwner().isAnnotatedWith(Deprecated.class);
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

    private static String[] patternsFrom(List<List<String>> layers, int row, String except) {
        return layers.stream()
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
