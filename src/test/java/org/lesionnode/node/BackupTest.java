package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.lesionnode.node.TestPacs.SEG;
import static org.lesionnode.node.TestPacs.SR;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.node.StudyStatus.Stage;
import org.lesionnode.node.backup.Backup;
import org.lesionnode.node.backup.Restore;

class BackupTest extends WithNodeAndPacs {
    private TestNode restored(Path backup) throws IOException {
        node.close();
        node = new TestNode(folder.resolve("restored"), pacs.address).following(TestNode.PATIENCE, null);
        Restore.into(node.data, backup);
        return node.start();
    }

    @ParameterizedTest(name = "with finished studies: {0}")
    @ValueSource(booleans = {true, false})
    void aBackupOfARunningNodeHasItsPriorsAndFinishesItsWork(boolean whole) throws IOException {
        node.following(TestNode.PATIENCE, null);
        startBoth();
        TinyStudy prior = TinyStudy.visit(folder, "A", "20190101", 2);
        node.process(prior);
        node.send(List.of(prior.seg("Eva", 0)));
        node.awaitDetail(prior, "Corrected");
        pacs.close();
        node.send(study.files());
        node.awaitStage(study, Stage.DELIVERING);
        node.analyser = null;
        node.restart();
        TinyStudy queued = TinyStudy.write(folder, 1);
        node.send(queued.files());
        node.awaitStage(queued, Stage.ANALYSING);
        Path backup = folder.resolve("backups/monday.zip");

        assertThat(Backup.write(node.data, backup, whole)).isEqualTo(new Backup.BackupContents(2, whole ? 3 : 2));

        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(backup)))
                .isEqualTo("rw-------");
        restored(backup);
        pacs.start();
        assertThat(node.process(TinyStudy.visit(folder, "A", "20200101", 3)).detail())
                .contains("Since 2019-01-01: 2 new");
        for (TinyStudy unfinished : List.of(study, queued)) {
            node.awaitStage(unfinished, Stage.DONE);
            assertThat(pacs.classesOf(unfinished)).containsExactlyInAnyOrder(SEG, SR);
        }
        assertThat(pacs.copiesOf(prior)).hasSize(4);
        assertThat(node.view(prior).get("hasFiles").asBoolean()).isEqualTo(whole);
        assertThat(node.get("/api/audit").body()).contains("Eva");
    }

    @Test
    void aDamagedBackupOrAFolderInUseIsRefusedAndNothingIsLeft() throws IOException {
        startBoth();
        node.process(study);
        Path backup = folder.resolve("backup.zip");
        Backup.write(node.data, backup, true);
        Path target = folder.resolve("restored");
        byte[] bytes = Files.readAllBytes(backup);
        Path cut = Files.write(folder.resolve("cut.zip"), Arrays.copyOf(bytes, bytes.length / 2));
        bytes[5000] ^= 1;
        Path flipped = Files.write(folder.resolve("flipped.zip"), bytes);

        assertThatThrownBy(() -> Restore.into(node.data, backup)).hasMessageContaining("is not empty");
        assertThatThrownBy(() -> Restore.into(target, cut)).hasMessageContaining("damaged or cut short");
        assertThatThrownBy(() -> Restore.into(target, flipped)).hasMessageContaining("checksum");
        assertThat(target).isEmptyDirectory();
        assertThatThrownBy(() -> Backup.write(target, backup, true)).hasMessageContaining("not a node's data folder");
        assertThatThrownBy(() -> Backup.write(node.data, node.data.resolve("in.zip"), true))
                .hasMessageContaining("outside the data folder");
    }
}
