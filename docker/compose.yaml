# A PACS, a broker, the node and two workers, reachable from this machine only; see docs/install.md.
name: lesion-node

x-lesion-node: &lesion-node
  image: lesion-node
  pull_policy: never
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on: [broker]

x-broker: &broker
  LESIONNODE_BROKER_URL: tcp://broker:61616
  LESIONNODE_BROKER_PASSWORD: ${BROKER_PASSWORD:?choose a password for the broker}

services:
  orthanc:
    image: orthancteam/orthanc:25.4.0
    restart: unless-stopped
    environment:
      DICOM_WEB_PLUGIN_ENABLED: "true"
      OHIF_PLUGIN_ENABLED: "true"
      ORTHANC__DICOM_AET: ORTHANC
      ORTHANC__AUTHENTICATION_ENABLED: "true"
      ORTHANC__REGISTERED_USERS: '{"admin": "${ADMIN_PASSWORD:?choose a password for the web pages}"}'
      ORTHANC__DICOM_MODALITIES: '{"lesion-node": ["LESIONNODE", "node", 11112]}'
    ports: ["127.0.0.1:8042:8042", "127.0.0.1:4242:4242"]
    volumes: ["orthanc:/var/lib/orthanc/db"]

  broker:
    image: apache/artemis:2.57.0
    restart: unless-stopped
    environment:
      ARTEMIS_USER: lesion-node
      ARTEMIS_PASSWORD: ${BROKER_PASSWORD:?choose a password for the broker}
      EXTRA_ARGS: --no-web
      JAVA_ARGS_APPEND: -Dbroker.properties=/etc/broker.properties
    volumes: ["broker:/var/lib/artemis-instance", "./broker.properties:/etc/broker.properties:ro"]

  node:
    <<: *lesion-node
    command: serve
    environment:
      <<: *broker
      LESIONNODE_WORKER_ENABLED: "false"
      LESIONNODE_DICOM_ADDRESS: 0.0.0.0
      LESIONNODE_DICOM_ALLOWED_CALLERS: "*@172.29.112.0/24"
      LESIONNODE_HTTP_ADDRESS: 0.0.0.0
      LESIONNODE_HTTP_PASSWORD: ${ADMIN_PASSWORD:?choose a password for the web pages}
      LESIONNODE_PACS_ADDRESS: ORTHANC@orthanc:4242
      LESIONNODE_FOLLOW_UP_RETRIEVE: get
    ports: ["127.0.0.1:8080:8080", "127.0.0.1:11112:11112"]
    volumes: ["node:/data"]

  worker:
    <<: *lesion-node
    command: worker
    environment: *broker
    deploy:
      replicas: 2

networks:
  default:
    # Fixed, because the node admits callers by address.
    ipam:
      config:
        - subnet: 172.29.112.0/24

volumes:
  orthanc:
  broker:
  node:
