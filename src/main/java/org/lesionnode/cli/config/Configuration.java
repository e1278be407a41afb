package org.lesionnode.cli.config;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;
import org.lesionnode.volume.UnusableInputException;
import org.slf4j.LoggerFactory;

/** Settings in layers, each laid over the one before. The file of defaults also says which keys exist. */
public final class Configuration {
    private static final String VARIABLE_PREFIX = "LESIONNODE_";

    /** The defaults' keys with this in their names stand for those of every destination that a site names. */
    private static final String TEMPLATE = "destinations.<name>.";

    private static final Pattern OF_DESTINATION = Pattern.compile("destinations\\.([a-z0-9][a-z0-9-]{0,31})\\.(.+)");

    private final Map<String, Setting> settings;

    private Configuration(Map<String, Setting> settings) {
        this.settings = settings;
    }

    public static Configuration defaults() {
        return new Configuration(ConfigurationFile.read(Home.resolve("config/lesion-node.yaml")));
    }

    public Configuration withFile(Path file) {
        Map<String, Setting> merged = new LinkedHashMap<>(settings);
        ConfigurationFile.read(file).forEach((key, setting) -> {
            Setting usual = settings.get(templateOf(key));
            if (usual != null && !key.startsWith(TEMPLATE)) {
                merged.put(key, setting);
            } else if (usual != null
                    && (setting.values().isEmpty() || !usual.values().isEmpty())) {
                // The example in a copy of the defaults, whose values may be an earlier release's. It names no
                // destination.
                return;
            } else if (key.startsWith("destinations.")
                    && !OF_DESTINATION.matcher(key).matches()) {
                throw new UnusableInputException(setting.origin()
                        + ": under destinations comes a name of letters, digits and hyphens, and under that its keys");
            } else if (!isSection(key) || !setting.values().isEmpty()) {
                throw new UnusableInputException("%s: %s is not a known key; the nearest is %s"
                        .formatted(setting.origin(), key, nearest(templateOf(key), settings.keySet())));
            }
        });
        return new Configuration(merged);
    }

    /** An unknown variable is only warned of, since other programs write to the environment too. */
    Configuration withEnvironment(Map<String, String> environment) {
        Map<String, String> keys =
                settings.keySet().stream().collect(Collectors.toMap(Configuration::variableFor, key -> key));
        Map<String, Setting> merged = new LinkedHashMap<>(settings);
        environment.forEach((variable, value) -> {
            Optional<String> key = destinationKeyOf(variable).or(() -> Optional.ofNullable(keys.get(variable)));
            if (key.isPresent()) {
                merged.put(key.get(), Setting.of(value, variable));
            } else if (variable.startsWith(VARIABLE_PREFIX)) {
                LoggerFactory.getLogger(Configuration.class)
                        .warn(
                                "{} is not a known setting; the nearest is {}",
                                variable,
                                nearest(variable, keys.keySet()));
            }
        });
        return new Configuration(merged);
    }

    /** Lays a flag's value over a key, unless the flag was not given. */
    public Configuration with(String key, @Nullable Object flag) {
        Map<String, Setting> merged = new LinkedHashMap<>(settings);
        merged.put(key, flag == null ? setting(key) : Setting.of(flag.toString(), "the command line"));
        return new Configuration(merged);
    }

    /** Those under {@code destinations}, sorted. */
    List<String> destinationNames() {
        return settings.keySet().stream()
                .map(OF_DESTINATION::matcher)
                .filter(Matcher::matches)
                .map(key -> key.group(1))
                .distinct()
                .sorted()
                .toList();
    }

    public Optional<String> optional(String key) {
        List<String> values = setting(key).values();
        if (values.size() > 1) {
            throw invalid(key, "it takes one value, not a list");
        }
        return values.stream().findFirst().map(String::strip);
    }

    public <T> Optional<T> optional(String key, Function<String, T> parser) {
        return optional(key).map(text -> parse(key, text, parser));
    }

    String text(String key) {
        return optional(key).orElseThrow(() -> invalid(key, "it needs a value"));
    }

    <T> T value(String key, Function<String, T> parser) {
        return parse(key, text(key), parser);
    }

    /** As {@link #value}, but no message quotes it. */
    <T> T secret(String key, Function<String, T> parser) {
        String text = text(key);
        try {
            return parser.apply(text);
        } catch (UnusableInputException unusable) {
            throw invalid(key, String.valueOf(unusable.getMessage()));
        }
    }

    /** A YAML list, or words that spaces, commas or semicolons divide; in lower case. */
    List<String> words(String key) {
        return setting(key).values().stream()
                .flatMap(value -> Arrays.stream(value.toLowerCase(Locale.ROOT).split("[\\s,;]", -1)))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    /** A YAML list, or items that line breaks or semicolons divide. */
    <T> List<T> list(String key, Function<String, T> parser) {
        return setting(key).values().stream()
                .flatMap(value -> Arrays.stream(value.split("[;\n]", -1)))
                .filter(item -> !item.isBlank())
                .map(item -> parse(key, item.strip(), parser))
                .toList();
    }

    /** A YAML list, or a block of text with an item on each line. */
    public List<String> lines(String key) {
        return setting(key).values().stream().flatMap(String::lines).toList();
    }

    public boolean isOn(String key) {
        return switch (text(key).toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on", "1" -> true;
            case "false", "no", "off", "0" -> false;
            default -> throw invalid(key, text(key) + " is neither true nor false");
        };
    }

    int integer(String key, int least, int most) {
        String text = text(key);
        if (!text.matches("[+-]?\\d{1,10}") || Long.parseLong(text) < least || Long.parseLong(text) > most) {
            throw invalid(key, "%s is not a whole number from %s to %s".formatted(text, least, most));
        }
        return Integer.parseInt(text);
    }

    double decimal(String key, double least, double most) {
        String text = text(key);
        if (!text.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?")
                || Double.parseDouble(text) < least
                || Double.parseDouble(text) > most) {
            throw invalid(
                    key, "%s is not a number from %s to %s, with a point for decimals".formatted(text, least, most));
        }
        return Double.parseDouble(text);
    }

    UnusableInputException invalid(String key, String why) {
        return new UnusableInputException(key + " (from " + setting(key).origin() + "): " + why);
    }

    private <T> T parse(String key, String text, Function<String, T> parser) {
        try {
            return parser.apply(text);
        } catch (UnusableInputException | IllegalArgumentException unusable) {
            throw invalid(key, "\"" + text + "\" cannot be used: " + unusable.getMessage());
        }
    }

    private Setting setting(String key) {
        Setting setting = settings.getOrDefault(key, settings.get(templateOf(key)));
        return Objects.requireNonNull(setting, () -> key + " is missing from the defaults");
    }

    private static String templateOf(String key) {
        Matcher parts = OF_DESTINATION.matcher(key);
        return parts.matches() ? TEMPLATE + parts.group(2) : key;
    }

    private Optional<String> destinationKeyOf(String variable) {
        String key = variable.toLowerCase(Locale.ROOT).replace('_', '-');
        return settings.keySet().stream()
                .filter(template -> template.startsWith(TEMPLATE) && variable.startsWith(VARIABLE_PREFIX))
                .map(template -> template.substring(TEMPLATE.length()))
                .map(last -> key.replaceFirst("^lesionnode-destinations-(.+)-(" + last + ")$", "destinations.$1.$2"))
                .filter(OF_DESTINATION.asMatchPredicate())
                .findFirst();
    }

    private boolean isSection(String name) {
        return settings.keySet().stream().anyMatch(key -> key.startsWith(name + "."));
    }

    private static String variableFor(String key) {
        return VARIABLE_PREFIX + key.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_");
    }

    /** A key that has lost its section, or its unit, is nearer than its spelling alone would say. */
    private static String nearest(String unknown, Collection<String> known) {
        return Collections.min(
                known,
                Comparator.comparing((String name) -> !name.endsWith("." + unknown) && !name.startsWith(unknown))
                        .thenComparing(
                                name -> LevenshteinDistance.getDefaultInstance().apply(unknown, name)));
    }
}
