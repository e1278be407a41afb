package org.lesionnode;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.output.OutputFilter;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds today's classes against those of commit ae7ff2b; see src/test/released. */
class ReleasedApiTest {
    private static final File RELEASED = new File("src/test/released/ae7ff2b-classes.jar");

    private static File current;

    @BeforeAll
    static void pack(@TempDir Path folder) {
        current = folder.resolve("current.jar").toFile();
        ToolProvider jar = ToolProvider.findFirst("jar").orElseThrow();
        assertThat(jar.run(System.out, System.err, "-c0f", current.toString(), "-C", "target/classes", "."))
                .isZero();
    }

    @Test
    void everyReleasedSignatureIsStillThere() {
        assertThat(breaks(compare(RELEASED, current))).isEmpty();
    }

    @Test
    void theComparisonNoticesWhatIsMissing() {
        assertThat(breaks(compare(current, RELEASED)))
                .anyMatch(line -> line.startsWith("org.lesionnode.Internal") && line.contains("CLASS_REMOVED"))
                .anyMatch(
                        line -> line.startsWith("org.lesionnode.lesion.Findings") && line.contains("possibleLesions"));
    }

    @Test
    void aPublicTypeIsReleasedOrMarkedInternal() {
        Set<String> released = releasedTypes();

        assertThat(LayersTest.PRODUCT.stream()
                        .filter(type ->
                                type.isTopLevelClass() && type.getModifiers().contains(JavaModifier.PUBLIC))
                        .filter(type -> !type.isAnnotatedWith(Internal.class)
                                && !type.getPackage().isAnnotatedWith(Internal.class))
                        .map(JavaClass::getName))
                .isNotEmpty()
                .isSubsetOf(released);
    }

    /** Released types cannot be renamed. */
    @Test
    void noOtherTwoClassesShareAName() {
        Set<String> released = releasedTypes();
        Map<String, List<String>> bySimpleName = LayersTest.PRODUCT.stream()
                .filter(type ->
                        !type.isAnonymousClass() && !type.getSimpleName().equals("package-info"))
                .collect(Collectors.groupingBy(
                        JavaClass::getSimpleName, Collectors.mapping(JavaClass::getName, Collectors.toList())));

        assertThat(bySimpleName.values().stream().filter(names -> names.size() > 1 && !released.containsAll(names)))
                .isEmpty();
    }

    private static Set<String> releasedTypes() {
        return compare(RELEASED, current).stream()
                .filter(type -> type.getAccessModifier().getOldModifier().equals(Optional.of(AccessModifier.PUBLIC)))
                .map(JApiClass::getFullyQualifiedName)
                .collect(Collectors.toSet());
    }

    private static List<JApiClass> compare(File older, File newer) {
        JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
        options.setAccessModifier(AccessModifier.PROTECTED);
        return new JarArchiveComparator(options)
                .compare(new JApiCmpArchive(older, "older"), new JApiCmpArchive(newer, "newer"));
    }

    private static List<String> breaks(List<JApiClass> types) {
        Options options = Options.newDefault();
        options.setAccessModifier(AccessModifier.PROTECTED);
        new OutputFilter(options).filter(types);
        return types.stream()
                .filter(type -> isReachable(type, types))
                .flatMap(type -> Stream.of(
                                List.of(type),
                                type.getConstructors(),
                                type.getMethods(),
                                type.getFields(),
                                type.getInterfaces(),
                                List.of(type.getSuperclass()))
                        .<JApiCompatibility>flatMap(List::stream)
                        .filter(part -> part.getCompatibilityChanges().stream()
                                .anyMatch(change -> !change.isBinaryCompatible() || !change.isSourceCompatible()))
                        .map(part -> type.getFullyQualifiedName() + ": " + part))
                .toList();
    }

    /** A type inside an interface is public even when the interface is not. */
    private static boolean isReachable(JApiClass type, List<JApiClass> types) {
        String outer = type.getFullyQualifiedName().replaceFirst("\\$.*", "");
        return types.stream()
                .anyMatch(each -> each.getFullyQualifiedName().equals(outer)
                        && each.getAccessModifier().getOldModifier().equals(Optional.of(AccessModifier.PUBLIC)));
    }
}
