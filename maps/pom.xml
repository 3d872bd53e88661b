<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.lodestream</groupId>
    <artifactId>lodestream</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>lodestream-maps</artifactId>
  <description>The maps: read, write, build</description>

  <dependencies>
    <dependency>
      <groupId>org.lodestream</groupId>
      <artifactId>lodestream-site</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-simple</artifactId>
    </dependency>
  </dependencies>
</project>
