<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.missive</groupId>
    <artifactId>missive</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>missive-report</artifactId>
  <description>Plots and self-contained pages.</description>

  <dependencies>
    <dependency>
      <groupId>org.missive</groupId>
      <artifactId>missive-regression</artifactId>
    </dependency>
    <dependency>
      <groupId>org.missive</groupId>
      <artifactId>missive-models</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- Pages embed one file of the plotting library, so only that file and its licences go into the jar. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>plotting-library</id>
            <phase>generate-resources</phase>
            <goals>
              <goal>unpack</goal>
            </goals>
            <configuration>
              <artifactItems>
                <artifactItem>
                  <groupId>org.webjars.npm</groupId>
                  <artifactId>echarts</artifactId>
                  <version>5.3.1</version>
                  <includes>**/dist/echarts.min.js,**/LICENSE,**/LICENSE-d3,**/NOTICE</includes>
                  <outputDirectory>${project.build.outputDirectory}/org/missive/report/internal/page/echarts</outputDirectory>
                  <fileMappers>
                    <fileMapper implementation="org.codehaus.plexus.components.io.filemappers.FlattenFileMapper"/>
                  </fileMappers>
                </artifactItem>
                <artifactItem>
                  <groupId>org.webjars.npm</groupId>
                  <artifactId>zrender</artifactId>
                  <version>5.3.1</version>
                  <includes>**/LICENSE</includes>
                  <outputDirectory>${project.build.outputDirectory}/org/missive/report/internal/page/zrender</outputDirectory>
                  <fileMappers>
                    <fileMapper implementation="org.codehaus.plexus.components.io.filemappers.FlattenFileMapper"/>
                  </fileMappers>
                </artifactItem>
              </artifactItems>
              <markersDirectory>${project.build.outputDirectory}/META-INF/unpacked</markersDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
