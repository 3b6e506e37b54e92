<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.typedmodbus</groupId>
    <artifactId>typed-modbus</artifactId>
    <version>1.2.0</version>
  </parent>

  <artifactId>modbus-annotations</artifactId>
  <description>The annotations that describe a Modbus device.</description>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
