# mvn -DskipTests package && docker build --file docker/Dockerfile --tag lesion-node target
FROM eclipse-temurin:17-jre-noble

RUN useradd --uid 10001 --user-group --create-home lesion-node \
 && install --directory --owner lesion-node --group lesion-node --mode 700 /data
ADD lesion-node.tar /opt/

USER 10001:10001
ENV LESIONNODE_STORAGE_FOLDER=/data
WORKDIR /home/lesion-node
VOLUME /data
EXPOSE 11112 8080
ENTRYPOINT ["/opt/lesion-node/lesion-node"]
CMD ["serve"]
