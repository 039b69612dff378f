# Gives the TaskManager the host's NVIDIA GPUs. Needs the NVIDIA Container Toolkit.
services:
  taskmanager:
    environment:
      NVIDIA_DRIVER_CAPABILITIES: compute,utility
    deploy:
      resources:
        reservations:
          devices:
            - driver: nvidia
              count: all
              capabilities: [gpu]
