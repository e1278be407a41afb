package org.lesionnode.cli.config;

import java.nio.file.Path;

/** The folder that holds the atlas, the models, the routes and the default configuration. */
public final class Home {
    private Home() {}

    public static Path resolve(String relative) {
        return Path.of(System.getProperty("lesionnode.home", ".")).resolve(relative);
    }
}
