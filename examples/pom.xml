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
  <artifactId>massmap-examples</artifactId>
  <description>Jobs to run and to copy.</description>

  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_${scala.binary.version}</artifactId>
    </dependency>
    <!-- The bundle jar has these classes at run time. -->
    <dependency>
      <groupId>io.massmap</groupId>
      <artifactId>massmap-format</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
