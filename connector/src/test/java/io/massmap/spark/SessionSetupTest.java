package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.commons.lang3.ClassUtils;
import org.apache.logging.log4j.Level;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.SparkSessionExtensionsProvider;
import org.junit.jupiter.api.Test;

/** Sessions in which the connector cannot work, or only without its extension. */
class SessionSetupTest extends SparkSuite {
  private static final ClassLoader TESTS = SessionSetupTest.class.getClassLoader();

  /** Loads the connector anew, as Java 8 would. */
  private static final class OldJava extends ClassLoader {
    private static final int VERSION_OFFSET = 7;
    private static final int JAVA_8 = 52;

    OldJava() {
      super(TESTS);
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve)
        throws ClassNotFoundException {
      if (!name.startsWith("io.massmap.")) {
        return super.loadClass(name, resolve);
      }
      Class<?> loaded = findLoadedClass(name);
      if (loaded != null) {
        return loaded;
      }
      try (InputStream file = getResourceAsStream(name.replace('.', '/') + ".class")) {
        if (file == null) {
          throw new ClassNotFoundException(name);
        }
        byte[] bytes = file.readAllBytes();
        if (bytes[VERSION_OFFSET] > JAVA_8) {
          throw new UnsupportedClassVersionError(name);
        }
        return defineClass(name, bytes, 0, bytes.length);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** Hides the extension, as if the jar were not there yet. */
  private static final class NoExtensions extends ClassLoader {
    NoExtensions() {
      super(TESTS);
    }

    @Override
    public Enumeration<URL> getResources(String name) throws IOException {
      return name.endsWith(SparkSessionExtensionsProvider.class.getName())
          ? Collections.emptyEnumeration()
          : super.getResources(name);
    }
  }

  private static void inNewSession(ClassLoader loader, Consumer<SparkSession> queries) {
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    SparkSession.clearActiveSession();
    SparkSession.clearDefaultSession();
    Thread.currentThread().setContextClassLoader(loader);
    try {
      queries.accept(SparkSession.builder().getOrCreate());
    } finally {
      Thread.currentThread().setContextClassLoader(before);
      SparkSession.setDefaultSession(SPARK);
      SparkSession.setActiveSession(SPARK);
    }
  }

  @Test
  void anOldJavaRunsOtherQueriesAndRefusesOurs() {
    try (LogLines warnings = new LogLines(Level.WARN)) {
      inNewSession(
          new OldJava(),
          spark -> {
            Dataset<Long> rows = spark.range(3);
            rows.write().json(path("json"));
            assertThat(spark.read().schema("id INT").json(path("json")).collectAsList()).hasSize(3);
            for (String format : List.of("massmap", "mmap-vector", "odht")) {
              assertThatThrownBy(() -> spark.read().format(format).load(path("t")))
                  .hasMessageContaining("needs Java 17");
              assertThatThrownBy(() -> rows.write().format(format).save(path("t")))
                  .hasMessageContaining("needs Java 17");
            }
            assertThatThrownBy(() -> spark.sql("SELECT * FROM massmap.`/t`"))
                .hasMessageContaining("needs Java 17");
          });
      assertThat(warnings.messages).singleElement().asString().contains("needs Java 17");
    }
  }

  @Test
  void aRegisteredSourcePassesOnAllThatSparkAsks() throws NoSuchMethodException {
    Map<RegisteredSource, Provider> sources =
        Map.of(
            new RegisteredSource.MassMap(), new MassMapSource(),
            new RegisteredSource.Vector(), new VectorSource(),
            new RegisteredSource.Odht(), new OdhtSource());
    for (RegisteredSource registered : sources.keySet()) {
      Provider source = sources.get(registered);
      assertThat(registered.shortName()).isEqualTo(source.shortName());
      for (Class<?> role : ClassUtils.getAllInterfaces(source.getClass())) {
        if (isSparks(role)) {
          assertThat(registered).isInstanceOf(role);
          for (Method method : role.getMethods()) {
            if (!Modifier.isStatic(method.getModifiers())) {
              assertThat(isSparks(ownerOf(method, registered)))
                  .as("%s", method)
                  .isEqualTo(isSparks(ownerOf(method, source)));
            }
          }
        }
      }
    }
  }

  private static Class<?> ownerOf(Method method, Object source) throws NoSuchMethodException {
    return source
        .getClass()
        .getMethod(method.getName(), method.getParameterTypes())
        .getDeclaringClass();
  }

  private static boolean isSparks(Class<?> type) {
    return type.getName().startsWith("org.apache.spark.");
  }

  @Test
  void aSessionWithoutTheExtensionWarnsOnceAndStillWrites() {
    try (LogLines warnings = new LogLines(Level.WARN)) {
      assertThat(Rows.of(AnySource.join(AnySource.write("massmap", path("t"))))).hasSize(3);
      assertThat(warnings.messages).isEmpty();
      inNewSession(
          new NoExtensions(),
          spark -> {
            Dataset<Row> table = spark.read().format("massmap").load(path("t"));
            Dataset<Row> joined = spark.range(5).toDF("key").join(table, "key");
            assertThat(Rows.of(joined)).isEqualTo(AnySource.ROWS);
            assertThat(Plan.of(joined).named(Plan.LOOKUP_JOIN)).isEmpty();
            assertThat(Rows.of(table)).isEqualTo(AnySource.ROWS);

            writer(spark.sql("SELECT 1L AS k, 1 AS p"), "key=k", "partitionBy=p").save(path("u"));
            spark.read().format("massmap").load(path("u")).createOrReplaceTempView("u");
            spark.sql("INSERT INTO u VALUES (2, 2), (3, 3)");
            spark.conf().set("spark.sql.sources.partitionOverwriteMode", "dynamic");
            spark.sql("INSERT OVERWRITE u VALUES (4, 2)");
            spark.sql("DELETE FROM u WHERE k = 1");
            assertThat(Rows.of(spark.table("u"))).containsExactly("[3, 3]", "[4, 2]");
          });
      assertThat(warnings.messages)
          .singleElement()
          .asString()
          .contains("not lookups", "ADD JAR", "--jars");
    }
  }
}
