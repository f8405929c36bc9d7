package io.massmap.format.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.massmap.format.CommitRefusedException;
import io.massmap.format.CommitUnknownException;
import io.massmap.format.internal.file.Maps;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.LocalFolder;
import io.massmap.format.internal.table.HostileFolder.Fault;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Some file system clients fail with unchecked exceptions, so each fault comes in both kinds. */
@ParameterizedClass
@ValueSource(booleans = {false, true})
class CommitFaultsTest {
  private static final Manifest OLD = Tables.empty(1, 1);
  private static final Manifest NEW = Tables.empty(2, 2);

  @Parameter boolean unchecked;
  private Folder real;

  @BeforeEach
  void commitOldVersion(@TempDir Path root) {
    real = new LocalFolder(root);
    new ManifestLog(real).commit(OLD);
  }

  @ParameterizedTest
  @EnumSource(names = {"CREATE", "CLOSE"})
  void aFailedDraftIsARefusal(Fault fault) throws IOException {
    assertThat(commit(fault)).isInstanceOf(CommitRefusedException.class);
    assertLatest(OLD);
    assertThat(real.list("_massmap")).hasSize(1);
  }

  @Test
  void aFailureBeforePublishingIsUnknown() throws IOException {
    assertThat(commit(Fault.BEFORE_PUBLISH)).isInstanceOf(CommitUnknownException.class);
    assertLatest(OLD);
  }

  @Test
  void aFailureAfterPublishingIsUnknown() throws IOException {
    assertThat(commit(Fault.AFTER_PUBLISH))
        .isInstanceOf(CommitUnknownException.class)
        .hasMessageContaining("0002.json");
    assertLatest(NEW);
  }

  @Test
  void aWriterDoesNotLoseARaceToItself() throws IOException {
    assertThat(commit(Fault.REPEATED_PUBLISH)).isNull();
    assertLatest(NEW);
  }

  @Test
  void aTakenNameThatCannotBeReadIsUnknown() throws IOException {
    assertThat(commit(Fault.REPEATED_PUBLISH, Fault.OPEN))
        .isInstanceOf(CommitUnknownException.class);
    assertLatest(NEW);
  }

  @Test
  void aDraftThatCannotBeDeletedDoesNotFailTheCommit() throws IOException {
    assertThat(commit(Fault.DELETE)).isNull();
    assertLatest(NEW);
  }

  @Test
  void aPartThatCannotBeClosedIsDeleted() throws IOException {
    HostileFolder folder = new HostileFolder(real, unchecked, Fault.CLOSE);
    assertThatThrownBy(() -> Tables.write(folder, 2, 1, Maps.numbered(3)))
        .hasMessage("injected at CLOSE");
    assertThat(real.list("")).containsExactly("_massmap");
  }

  private Throwable commit(Fault... faults) {
    HostileFolder folder = new HostileFolder(real, unchecked, faults);
    Throwable failure = catchThrowable(() -> new ManifestLog(folder).commit(NEW));
    assertThat(folder.fired()).containsExactlyInAnyOrder(faults);
    return failure;
  }

  private void assertLatest(Manifest expected) throws IOException {
    assertThat(new ManifestLog(real).latest()).contains(expected);
  }
}
