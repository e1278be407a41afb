package org.lesionnode.lesion;

/** Maven fills this in from pom.xml. */
final class Build {
    static final String VERSION = "${project.version}";

    private Build() {}
}
