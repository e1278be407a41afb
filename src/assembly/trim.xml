<?xml version="1.0" encoding="UTF-8"?>
<!-- Copies the large libraries without what the product never loads. archive.xml takes these in place of the whole. -->
<project default="trim">
  <property name="trimmed" value="${project.build.directory}/trimmed"/>

  <macrodef name="trim">
    <attribute name="jar"/>
    <element name="entries" implicit="true"/>
    <sequential>
      <local name="source"/>
      <local name="name"/>
      <pathconvert property="source">
        <restrict>
          <path path="${libraries}"/>
          <name name="**/@{jar}"/>
        </restrict>
      </pathconvert>
      <basename property="name" file="${source}"/>
      <zip destfile="${trimmed}/lib/${name}">
        <zipfileset src="${source}">
          <entries/>
        </zipfileset>
      </zip>
    </sequential>
  </macrodef>

  <target name="trim">
    <delete dir="${trimmed}"/>
    <mkdir dir="${trimmed}/lib"/>
    <!-- The launcher compares it with the machine. -->
    <echo file="${trimmed}/platform" message="${ffmpeg.platform}"/>

    <trim jar="onnxruntime*.jar">
      <include name="*"/>
      <include name="META-INF/**"/>
      <include name="ai/onnxruntime/**/*.class"/>
      <include name="ai/onnxruntime/native/${onnxruntime.platform}/*"/>
    </trim>
    <trim jar="sqlite-jdbc-*.jar">
      <include name="*"/>
      <include name="META-INF/**"/>
      <include name="org/**/*.class"/>
      <include name="org/sqlite/native/${sqlite.platform}/*"/>
    </trim>
    <trim jar="ffmpeg-*-${ffmpeg.platform}.jar">
      <exclude name="**/*avdevice*"/>
      <exclude name="**/*avfilter*"/>
      <exclude name="**/*avformat*"/>
      <exclude name="**/*swscale*"/>
      <exclude name="org/bytedeco/ffmpeg/*/ff*"/>
    </trim>
    <trim jar="ph-fonts-noto-sans-sc-*.jar">
      <include name="*"/>
      <include name="**/*.txt"/>
      <include name="**/NotoSansSC-Regular.ttf"/>
    </trim>
    <trim jar="ph-fonts-kurinto-sans-*.jar">
      <include name="*"/>
      <include name="**/*.txt"/>
      <include name="**/KurintoSans-Rg.ttf"/>
    </trim>
  </target>
</project>
