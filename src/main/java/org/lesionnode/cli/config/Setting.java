package org.lesionnode.cli.config;

import java.util.List;

/**
 * What one key was set to, as it was typed: YAML's own types would turn the AE title 007 into 7.
 *
 * @param values none when the key is left empty, and several for a list
 * @param origin where it was set, for error messages
 */
record Setting(List<String> values, String origin) {
    static Setting of(String value, String origin) {
        return new Setting(value.isBlank() ? List.of() : List.of(value), origin);
    }
}
