<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.missive</groupId>
    <artifactId>missive</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>missive-models</artifactId>
  <description>General, latent-variable and dynamical models, and the planner.</description>

  <dependencies>
    <dependency>
      <groupId>org.missive</groupId>
      <artifactId>missive-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.missive</groupId>
      <artifactId>missive-data</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
  </dependencies>
</project>
