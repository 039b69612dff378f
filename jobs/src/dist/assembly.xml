<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>dist</id>
  <baseDirectory>flink-dbscan</baseDirectory>
  <files>
    <file>
      <source>src/dist/flink-dbscan</source>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>${project.build.directory}/flink-dbscan-job.jar</source>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>${project.basedir}/..</directory>
      <includes>
        <include>README.md</include>
        <include>docs/**</include>
      </includes>
    </fileSet>
  </fileSets>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
    </dependencySet>
  </dependencySets>
</assembly>
