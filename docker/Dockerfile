# Flink with the job jar and the command line. Run "mvn package" first, and build from the project's root.
FROM flink:2.2.1-java17
ADD cli/target/lodestream-0.1.0.tar.gz /opt/
COPY docker/keep-running /usr/local/bin/
USER root
RUN ln -s /opt/lodestream-0.1.0 /opt/lodestream \
    && ln -s /opt/lodestream/bin/lodestream /usr/local/bin/lodestream \
    && install -d -o flink -g flink /data
USER flink
