<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- It has no parent, whose versions of other libraries would reach everyone who imports it. -->
  <groupId>org.missive</groupId>
  <artifactId>missive-bom</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>
  <description>The versions of Missive's libraries that go together.</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.missive</groupId>
        <artifactId>missive-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.missive</groupId>
        <artifactId>missive-data</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.missive</groupId>
        <artifactId>missive-regression</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.missive</groupId>
        <artifactId>missive-models</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.missive</groupId>
        <artifactId>missive-report</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.missive</groupId>
        <artifactId>missive-spark</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-install-plugin</artifactId>
        <version>3.1.4</version>
      </plugin>
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <version>3.11.0</version>
      </plugin>
    </plugins>
  </build>
</project>
