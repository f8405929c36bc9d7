<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.massmap</groupId>
    <artifactId>massmap-parent</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>massmap-demo</artifactId>
  <description>Tries massmap on TPC-H or on a user's own files. examples/run launches it.</description>

  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_${scala.binary.version}</artifactId>
    </dependency>
    <dependency>
      <groupId>io.trino.tpch</groupId>
      <artifactId>tpch</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-csv</artifactId>
    </dependency>
    <!-- So that one build and one class path serve every form of examples/run. -->
    <dependency>
      <groupId>io.massmap</groupId>
      <artifactId>massmap-examples</artifactId>
      <version>${project.version}</version>
      <scope>runtime</scope>
    </dependency>
    <!-- To compile against. examples/run uses the bundle jar, as a user would. -->
    <dependency>
      <groupId>io.massmap</groupId>
      <artifactId>massmap-spark-${spark.line}_${scala.binary.version}</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>io.massmap</groupId>
      <artifactId>massmap-format</artifactId>
      <scope>provided</scope>
    </dependency>
    <!-- The codecs of the reader below that Spark does not bring. -->
    <dependency>
      <groupId>org.brotli</groupId>
      <artifactId>dec</artifactId>
      <version>0.1.2</version>
    </dependency>
    <dependency>
      <groupId>org.tukaani</groupId>
      <artifactId>xz</artifactId>
      <version>1.12</version>
    </dependency>
    <!-- For its reader of files, which runs on Spark's releases of the other libraries. -->
    <dependency>
      <groupId>io.massmap</groupId>
      <artifactId>massmap-cli</artifactId>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <argLine>-Xmx2g ${spark.test.jvm.options} ${spark.jvm.options}</argLine>
          <classpathDependencyExcludes>io.massmap:massmap-spark-${spark.line}_${scala.binary.version}</classpathDependencyExcludes>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>prepare-package</phase>
            <goals>
              <goal>build-classpath</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputProperty>runtime.classpath</outputProperty>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <executions>
          <execution>
            <id>launch</id>
            <phase>package</phase>
            <goals>
              <goal>copy-resources</goal>
            </goals>
            <configuration>
              <outputDirectory>${project.build.directory}/launch</outputDirectory>
              <overwrite>true</overwrite>
              <propertiesEncoding>UTF-8</propertiesEncoding>
              <resources>
                <resource>
                  <directory>src/main/launch</directory>
                  <filtering>true</filtering>
                </resource>
              </resources>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
