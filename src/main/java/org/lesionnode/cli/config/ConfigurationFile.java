package org.lesionnode.cli.config;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.lesionnode.volume.UnusableInputException;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** Reads YAML, as editors save it, into dotted lower-case keys. */
final class ConfigurationFile {
    private static final int MAX_DEPTH = 4;

    private final Path file;
    private final Map<String, Setting> settings = new LinkedHashMap<>();

    private ConfigurationFile(Path file) {
        this.file = file;
    }

    static Map<String, Setting> read(Path file) {
        ConfigurationFile reader = new ConfigurationFile(file);
        reader.parse().filter(root -> !isEmpty(root)).ifPresent(root -> reader.collect("", root, 0));
        return reader.settings;
    }

    private Optional<Node> parse() {
        try {
            return new Compose(LoadSettings.builder().build()).composeString(SavedText.read(file));
        } catch (MarkedYamlEngineException malformed) {
            // Its own message would quote the line, which may hold a password.
            throw new UnusableInputException(
                    at(malformed.getProblemMark()) + " is not YAML: " + malformed.getProblem()
                            + ". Indent with spaces, and put quotes around a value that starts with * or @",
                    malformed);
        } catch (YamlEngineException malformed) {
            throw new UnusableInputException(file + " is not YAML: " + malformed.getMessage(), malformed);
        }
    }

    private void collect(String prefix, Node section, int depth) {
        if (!(section instanceof MappingNode mapping) || depth > MAX_DEPTH) {
            throw new UnusableInputException(at(section.getStartMark()) + ": write `key: value`, with the space");
        }
        for (NodeTuple entry : mapping.getValue()) {
            String key =
                    prefix + textOf(entry.getKeyNode()).toLowerCase(Locale.ROOT).replace('_', '-');
            String origin = at(entry.getKeyNode().getStartMark());
            if (entry.getValueNode() instanceof MappingNode inner) {
                collect(key + ".", inner, depth + 1);
            } else if (settings.put(key, new Setting(valuesOf(entry.getValueNode()), origin)) != null) {
                throw new UnusableInputException(origin + ": " + key + " is set twice");
            }
        }
    }

    private List<String> valuesOf(Node value) {
        Stream<Node> items = value instanceof SequenceNode list ? list.getValue().stream() : Stream.of(value);
        return items.filter(item -> !isEmpty(item)).map(this::textOf).toList();
    }

    private static boolean isEmpty(Node node) {
        return node instanceof ScalarNode scalar
                && (scalar.getValue().isBlank()
                        || (scalar.isPlain() && scalar.getValue().matches("~|null")));
    }

    private String textOf(Node node) {
        if (node instanceof ScalarNode scalar) {
            return scalar.getValue();
        }
        throw new UnusableInputException(at(node.getStartMark()) + ": plain text is expected here");
    }

    private String at(Optional<Mark> mark) {
        return file + mark.map(place -> " line " + (place.getLine() + 1)).orElse("");
    }
}
