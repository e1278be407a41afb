package org.lesionnode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AccountCommandTest {
    @TempDir
    Path folder;

    private Run add(String password, Object... arguments) {
        InputStream before = System.in;
        System.setIn(new ByteArrayInputStream((password + "\n").getBytes(StandardCharsets.UTF_8)));
        try {
            return Run.of(Stream.concat(
                            Stream.of("account", "add", "--file", folder.resolve("accounts")), Stream.of(arguments))
                    .toArray());
        } finally {
            System.setIn(before);
        }
    }

    @Test
    void accountsAreAddedListedAndRemovedAndWrongOnesRefused() throws IOException {
        Path file = folder.resolve("accounts");
        assertThat(add("long enough to pass", "eva", "--role", "reader", "--full-name", "Dr Eva: Rao")
                        .status())
                .isZero();
        assertThat(add("long enough to pass", "ben", "--role", "Administrator").status())
                .isZero();

        assertThat(add("short", "ann", "--role", "reader").err()).contains("12 characters");
        assertThat(add("long enough to pass", "a:b", "--role", "reader").err()).contains("name has");
        assertThat(add("long enough to pass", "ann", "--role", "root").status()).isEqualTo(2);
        assertThat(Run.of("account", "list", "--file", file).out().lines())
                .containsExactly("eva\treader\tDr Eva: Rao", "ben\tadministrator\tben");
        assertThat(Files.readAllLines(file).stream().map(line -> line.split(":", -1)[2]))
                .as("each has its own salt")
                .doesNotHaveDuplicates();
        assertThat(Run.of("account", "remove", "ben", "--file", file).status()).isZero();
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");

        Files.writeString(file, "ann:reader:in plain text:Ann\n", StandardOpenOption.APPEND);
        Path configuration = Files.writeString(folder.resolve("site.yaml"), "http.accounts: " + file);
        assertThat(Run.of("serve", "--config", configuration).err())
                .contains("line 2 is not")
                .doesNotContain("plain text");
    }
}
