package io.massmap.benchmarks.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataFolderTest {
  @TempDir Path root;
  private int generated;

  @Test
  void keepsAnInputAcrossBuildsUntilItsRecipeChanges() {
    new DataFolder(root, "old").input("rows", "a", this::generate);
    new DataFolder(root, "new").input("rows", "a", this::generate);
    assertThat(generated).isEqualTo(1);
    new DataFolder(root, "new").input("rows", "b", this::generate);
    assertThat(generated).isEqualTo(2);
  }

  @Test
  void keepsTheProductsFilesForOneBuild() {
    new DataFolder(root, "old").product("table", "a", this::generate);
    new DataFolder(root, "old").product("table", "a", this::generate);
    assertThat(generated).isEqualTo(1);
    new DataFolder(root, "new").product("table", "a", this::generate);
    assertThat(generated).isEqualTo(2);
  }

  @Test
  void doesNotTrustAFolderThatWasLeftHalfWritten() {
    DataFolder data = new DataFolder(root, "build");
    data.input("rows", "a", this::generate);
    DataFolder.Generator failing =
        folder -> {
          Files.createDirectory(folder);
          throw new IOException("disk full");
        };
    assertThatThrownBy(() -> data.input("rows", "b", failing)).hasRootCauseMessage("disk full");
    data.input("rows", "a", this::generate);
    assertThat(generated).isEqualTo(2);
  }

  private void generate(Path folder) throws IOException {
    Files.createDirectory(folder);
    generated++;
  }
}
