# Given after compose.yaml, it makes the workers one that has a GPU.
services:
  worker:
    image: lesion-node:cuda
    deploy:
      replicas: 1
      resources:
        reservations:
          devices:
            - driver: nvidia
              count: 1
              capabilities: [gpu]
