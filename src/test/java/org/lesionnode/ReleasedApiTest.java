package org.lesionnode;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiConstructor;
import japicmp.model.JApiField;
import japicmp.model.JApiImplementedInterface;
import japicmp.model.JApiMethod;
import japicmp.output.OutputFilter;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javassist.CtMember;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds today's classes against those of releases 0.1.0 (ae7ff2b) and 0.2.0 (f234bd8); see src/test/released. */
class ReleasedApiTest {
    private static final File FIRST = new File("src/test/released/ae7ff2b-classes.jar");
    private static final File SECOND = new File("src/test/released/f234bd8-classes.jar");
    private static final Pattern TYPE_IN_SIGNATURE = Pattern.compile("org/lesionnode/[\\w/$]+");
    private static final Map<File, Set<String>> INTERNAL_TYPES = new HashMap<>();

    private static File current;

    @BeforeAll
    static void packToday(@TempDir Path folder) {
        current = pack(".", folder);
    }

    private static File pack(String classes, Path folder) {
        File file = folder.resolve("classes.jar").toFile();
        ToolProvider jar = ToolProvider.findFirst("jar").orElseThrow();
        assertThat(jar.run(System.out, System.err, "-c0f", file.toString(), "-C", "target/classes", classes))
                .isZero();
        return file;
    }

    static List<File> releases() {
        return List.of(FIRST, SECOND);
    }

    @ParameterizedTest
    @MethodSource("releases")
    void everyReleasedSignatureIsStillThere(File release) {
        assertThat(breaks(release, current)).isEmpty();
    }

    @Test
    void theComparisonNoticesWhatIsMissing(@TempDir Path folder) {
        assertThat(breaks(SECOND, pack("org/lesionnode/volume", folder)))
                .anyMatch(line -> line.startsWith("org.lesionnode.node.Node:") && line.contains("CLASS_REMOVED"));
        assertThat(breaks(SECOND, FIRST))
                .anyMatch(
                        line -> line.startsWith("org.lesionnode.lesion.Findings") && line.contains("possibleLesions"));
    }

    @ParameterizedTest(name = "{1}")
    @CsvSource({
        "node.backup.Backup:, a type in a marked package",
        "analysis.CorrectingExaminer:, a marked type",
        "Grid.*hasThinSlices, a marked method",
        "Compared.Done.*images, a method that returns a marked type"
    })
    void whatAReleaseMarksInternalIsNotPromised(String lackingInTheFirst, String kind) {
        Predicate<String> named = Pattern.compile(lackingInTheFirst).asPredicate();

        assertThat(breaks(compare(SECOND, FIRST), part -> true)).as(kind).anyMatch(named);
        assertThat(breaks(SECOND, FIRST)).as(kind).noneMatch(named);
    }

    @Test
    void aPublicTypeIsReleasedOrMarkedInternal() {
        Set<String> released = releasedTypes();

        assertThat(LayersTest.PRODUCT.stream()
                        .filter(type ->
                                type.isTopLevelClass() && type.getModifiers().contains(JavaModifier.PUBLIC))
                        .filter(type -> !isInternal(type))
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
        return releases().stream()
                .flatMap(release -> compare(release, current).stream()
                        .filter(ReleasedApiTest::wasPublic)
                        .filter(promisedBy(release)))
                .map(JApiClass::getFullyQualifiedName)
                .collect(Collectors.toSet());
    }

    private static List<JApiClass> compare(File older, File newer) {
        JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
        options.setAccessModifier(AccessModifier.PROTECTED);
        return new JarArchiveComparator(options)
                .compare(new JApiCmpArchive(older, "older"), new JApiCmpArchive(newer, "newer"));
    }

    private static List<String> breaks(File older, File newer) {
        return breaks(compare(older, newer), promisedBy(older));
    }

    private static List<String> breaks(List<JApiClass> types, Predicate<JApiCompatibility> promised) {
        Options options = Options.newDefault();
        options.setAccessModifier(AccessModifier.PROTECTED);
        new OutputFilter(options).filter(types);
        return types.stream()
                .filter(type -> isReachable(type, types))
                .filter(promised)
                .flatMap(type -> Stream.of(
                                List.of(type),
                                type.getConstructors(),
                                type.getMethods(),
                                type.getFields(),
                                type.getInterfaces(),
                                List.of(type.getSuperclass()))
                        .<JApiCompatibility>flatMap(List::stream)
                        .filter(promised)
                        .filter(part -> part.getCompatibilityChanges().stream()
                                .anyMatch(change -> !change.isBinaryCompatible() || !change.isSourceCompatible()))
                        .map(part -> type.getFullyQualifiedName() + ": " + part))
                .toList();
    }

    /**
     * The release's own marks count, so a mark that is added later takes no promise back. A member whose signature names
     * an internal type is not promised either, since that type may go.
     */
    private static Predicate<JApiCompatibility> promisedBy(File release) {
        Set<String> internal = INTERNAL_TYPES.computeIfAbsent(release, ReleasedApiTest::internalTypesOf);
        return part -> {
            if (part instanceof JApiClass type) {
                return !internal.contains(type.getFullyQualifiedName());
            }
            if (part instanceof JApiImplementedInterface type) {
                return !internal.contains(type.getFullyQualifiedName());
            }
            return releasedMember(part)
                    .filter(member -> member.hasAnnotation(Internal.class)
                            || typesNamedBy(member).anyMatch(internal::contains))
                    .isEmpty();
        };
    }

    private static Optional<? extends CtMember> releasedMember(JApiCompatibility part) {
        if (part instanceof JApiMethod method) {
            return method.getOldMethod();
        }
        if (part instanceof JApiConstructor constructor) {
            return constructor.getOldConstructor();
        }
        return part instanceof JApiField field ? field.getOldFieldOptional() : Optional.empty();
    }

    private static Stream<String> typesNamedBy(CtMember member) {
        return TYPE_IN_SIGNATURE
                .matcher(Objects.requireNonNullElse(member.getGenericSignature(), member.getSignature()))
                .results()
                .map(name -> name.group().replace('/', '.'));
    }

    private static Set<String> internalTypesOf(File release) {
        try (JarFile jar = new JarFile(release)) {
            return new ClassFileImporter()
                    .importJar(jar).stream()
                            .filter(ReleasedApiTest::isInternal)
                            .map(JavaClass::getName)
                            .collect(Collectors.toSet());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static boolean isInternal(JavaClass type) {
        return type.isAnnotatedWith(Internal.class)
                || type.getPackage().isAnnotatedWith(Internal.class)
                || type.getEnclosingClass().filter(ReleasedApiTest::isInternal).isPresent();
    }

    /** A type inside an interface is public even when the interface is not. */
    private static boolean isReachable(JApiClass type, List<JApiClass> types) {
        String outer = type.getFullyQualifiedName().replaceFirst("\\$.*", "");
        return types.stream().anyMatch(each -> each.getFullyQualifiedName().equals(outer) && wasPublic(each));
    }

    private static boolean wasPublic(JApiClass type) {
        return type.getAccessModifier().getOldModifier().equals(Optional.of(AccessModifier.PUBLIC));
    }
}
