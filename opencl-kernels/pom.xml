<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.github.flinkdbscan</groupId>
    <artifactId>flink-dbscan</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>flink-dbscan-opencl-kernels</artifactId>
  <name>flink-dbscan: engine</name>
  <description>The DBSCAN engine: OpenCL kernels, their host, and the JVM engine.</description>

  <properties>
    <former.artifactId>opencl-kernels</former.artifactId>
    <former.phase>install</former.phase>
    <!-- Brute force does need the optimising compiler. -->
    <test.jvm>-XX:+UseParallelGC</test.jvm>
  </properties>

  <dependencies>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
      <version>5.19.1</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <!-- The brute-force reference and the tool checks serve the other modules' tests too. -->
          <execution>
            <goals>
              <goal>test-jar</goal>
            </goals>
            <configuration>
              <!-- Also under -Dmaven.test.skip, because Maven resolves it for them even then. -->
              <skip>false</skip>
              <includes>
                <include>**/testing/**</include>
              </includes>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
