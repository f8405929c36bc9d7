package io.massmap.integration;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The shape of the code that is shipped. */
class ArchitectureIT {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(
              location -> !location.contains("-tests.jar") && !location.contains("test-classes"))
          .importPackages("io.massmap.format", "io.massmap.spark", "io.massmap.cli");

  @Test
  void packagesDependOneWayOnly() {
    assertThat(PRODUCT.stream().map(JavaClass::getSimpleName))
        .contains("LookupTable", "MassMapLookupJoin", "Main");
    slices().matching("io.massmap.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void sparkStaysInTheConnector() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.massmap.spark..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "scala..", "io.massmap.spark..")
        .check(PRODUCT);
  }

  @Test
  void thePublicSurfaceIsWhatTheManualLists() throws IOException {
    String manual = Files.readString(Path.of("..", "docs", "releases.md"));
    List<JavaClass> surface =
        PRODUCT.stream()
            .filter(
                type ->
                    type.isTopLevelClass()
                        && type.getModifiers().contains(JavaModifier.PUBLIC)
                        && !isInternal(type))
            .toList();
    assertThat(surface)
        .isNotEmpty()
        .allSatisfy(
            type -> {
              assertThat(manual).contains("`" + type.getSimpleName() + "`");
              assertThat(
                      type.getCodeUnits().stream()
                          .filter(unit -> unit.getModifiers().contains(JavaModifier.PUBLIC))
                          .flatMap(unit -> unit.getAllInvolvedRawTypes().stream()))
                  .as(type.getName())
                  .noneMatch(ArchitectureIT::isInternal);
            });
  }

  private static boolean isInternal(JavaClass type) {
    return type.getPackageName().matches("io\\.massmap\\..*\\.internal(\\..*)?");
  }
}
