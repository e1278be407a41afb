package org.lesionnode.node;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A study, and a node and a PACS that the test starts. */
abstract class WithNodeAndPacs {
    @TempDir
    Path folder;

    TinyStudy study;
    TestPacs pacs;
    TestNode node;

    @BeforeEach
    void prepare() throws IOException {
        study = TinyStudy.write(folder, 0);
        pacs = new TestPacs(folder.resolve("pacs"));
        node = new TestNode(folder.resolve("data with a space?"), pacs.address);
    }

    void startBoth() throws IOException {
        pacs.start();
        node.start();
    }

    @AfterEach
    void stop() throws IOException {
        node.close();
        pacs.close();
    }
}
