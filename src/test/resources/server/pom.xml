<?xml version="1.0" encoding="UTF-8"?>
<!-- The integration tests resolve this once for each Neo4j release, to get the jars of a server. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.diskspanner</groupId>
  <artifactId>test-server</artifactId>
  <version>0</version>
  <packaging>pom</packaging>

  <dependencies>
    <dependency>
      <groupId>org.neo4j</groupId>
      <artifactId>neo4j</artifactId>
      <version>${neo4j.version}</version>
    </dependency>
  </dependencies>

  <build>
    <defaultGoal>dependency:build-classpath</defaultGoal>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>apoc</id>
      <activation>
        <property>
          <name>apoc.version</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>org.neo4j.procedure</groupId>
          <artifactId>apoc-core</artifactId>
          <version>${apoc.version}</version>
        </dependency>
        <dependency>
          <groupId>org.neo4j.procedure</groupId>
          <artifactId>apoc-common</artifactId>
          <version>${apoc.version}</version>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
