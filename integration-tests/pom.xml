<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.massmap</groupId>
    <artifactId>massmap-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>massmap-integration-tests</artifactId>
  <description>Tests of the bundle jar as users deploy it.</description>

  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_${scala.binary.version}</artifactId>
      <scope>provided</scope>
    </dependency>
    <!-- Only to have the connector built first: the tests see its bundle jar and nothing else. -->
    <dependency>
      <groupId>io.massmap</groupId>
      <artifactId>massmap-spark</artifactId>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-csv</artifactId>
      <!-- Later releases need a newer Commons IO than Spark 3.5 has. -->
      <version>1.10.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.massmap</groupId>
      <artifactId>massmap-format</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.massmap</groupId>
      <artifactId>massmap-format</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.hadoop</groupId>
      <artifactId>hadoop-client-minicluster</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>pre-integration-test</phase>
            <goals>
              <goal>build-classpath</goal>
            </goals>
            <configuration>
              <includeScope>provided</includeScope>
              <excludeGroupIds>org.jspecify</excludeGroupIds>
              <outputFile>${project.build.directory}/spark.classpath</outputFile>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <!-- These JVMs end before the optimizing compiler would repay its cost. -->
          <argLine>-Xmx1g -XX:+UseParallelGC -XX:TieredStopAtLevel=1 ${spark.jvm.options}</argLine>
          <classpathDependencyExcludes>io.massmap:massmap-spark,io.massmap:massmap-format:jar::*</classpathDependencyExcludes>
          <additionalClasspathElements>${bundle.jar}</additionalClasspathElements>
          <environmentVariables>
            <SPARK_LOCAL_IP>127.0.0.1</SPARK_LOCAL_IP>
            <LC_ALL>C.UTF-8</LC_ALL>
          </environmentVariables>
          <systemPropertyVariables>
            <massmap.bundle>${bundle.jar}</massmap.bundle>
            <massmap.jobs>${project.build.directory}/${project.build.finalName}.jar</massmap.jobs>
            <massmap.sparkClasspathFile>${project.build.directory}/spark.classpath</massmap.sparkClasspathFile>
            <massmap.fixtures>${massmap.fixtures}</massmap.fixtures>
            <massmap.scalaVersion>${scala.binary.version}</massmap.scalaVersion>
            <massmap.jvmOptions>${spark.jvm.options}</massmap.jvmOptions>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
