# mvn -Pcuda -DskipTests package && docker build --file docker/cuda.Dockerfile --tag lesion-node:cuda target
FROM eclipse-temurin:17-jre-noble AS java

FROM nvidia/cuda:12.8.1-cudnn-runtime-ubuntu24.04
ENV JAVA_HOME=/opt/java/openjdk
COPY --from=java $JAVA_HOME $JAVA_HOME

RUN useradd --uid 10001 --user-group --create-home lesion-node \
 && install --directory --owner lesion-node --group lesion-node --mode 700 /data
ADD lesion-node-cuda.tar /opt/

USER 10001:10001
ENV LESIONNODE_STORAGE_FOLDER=/data
WORKDIR /home/lesion-node
VOLUME /data
EXPOSE 11112 8080
ENTRYPOINT ["/opt/lesion-node/lesion-node"]
CMD ["serve"]
