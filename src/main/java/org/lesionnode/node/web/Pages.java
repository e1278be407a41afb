package org.lesionnode.node.web;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.lesionnode.result.Words;

/** The templates and assets that lie beside this class. A template escapes every value. */
public final class Pages {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT).withZone(ZoneId.systemDefault());
    private static final Map<String, Mustache.Lambda> FORMATS = Map.of(
            "asTime",
            format(instant -> TIME.format(Instant.parse(instant))),
            "asGib",
            format(bytes -> String.format(Locale.ROOT, "%.1f GiB", Long.parseLong(bytes) / (double) (1 << 30))),
            "asMl",
            format(ml -> Words.ml(1000 * Double.parseDouble(ml))),
            "asPercent",
            format(share -> String.format(Locale.ROOT, "%.0f %%", 100 * Double.parseDouble(share))),
            "asWords",
            format(name -> name.replace('_', ' ')));

    private final Mustache.Compiler compiler = Mustache.compiler()
            .nullValue("")
            .emptyStringIsFalse(true)
            .zeroIsFalse(true)
            .withLoader(name -> new StringReader(new String(resource(name + ".html"), StandardCharsets.UTF_8)));
    private final Map<String, Template> templates = new ConcurrentHashMap<>();

    public Reply page(String name, Map<String, Object> values) {
        Map<String, Object> context = new HashMap<>(values);
        context.putAll(FORMATS);
        Template template = templates.computeIfAbsent(name, unused -> compiler.compile("{{>" + name + "}}"));
        return Reply.of(200, "text/html", template.execute(context));
    }

    public static Reply asset(String name) throws IOException {
        return Reply.named(name, resource(name));
    }

    /** The text that it is given is escaped already. */
    private static Mustache.Lambda format(Function<String, String> how) {
        return (fragment, out) -> out.write(how.apply(fragment.execute()));
    }

    private static byte[] resource(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(Pages.class.getResourceAsStream(name), name)) {
            return in.readAllBytes();
        }
    }
}
