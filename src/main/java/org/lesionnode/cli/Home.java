package org.lesionnode.cli;

import java.nio.file.Path;

/** The folder that holds the atlas, the models, the routes and the default configuration. */
final class Home {
    private Home() {}

    static Path resolve(String relative) {
        return Path.of(System.getProperty("lesionnode.home", ".")).resolve(relative);
    }
}
