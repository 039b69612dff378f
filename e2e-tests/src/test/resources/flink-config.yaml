# For StandaloneFlink, which fills in the words in capitals.
jobmanager.rpc.address: 127.0.0.1
jobmanager.bind-host: 127.0.0.1
jobmanager.rpc.port: RPC_PORT
taskmanager.host: 127.0.0.1
taskmanager.bind-host: 127.0.0.1
rest.address: 127.0.0.1
rest.bind-address: 127.0.0.1
rest.port: REST_PORT

# Flink's start scripts would work these out.
taskmanager.numberOfTaskSlots: 2
taskmanager.cpu.cores: 1
taskmanager.memory.framework.heap.size: 128m
taskmanager.memory.framework.off-heap.size: 128m
taskmanager.memory.task.heap.size: 768m
taskmanager.memory.task.off-heap.size: 0m
taskmanager.memory.network.min: 64m
taskmanager.memory.network.max: 64m
taskmanager.memory.managed.size: 256m
taskmanager.memory.jvm-metaspace.size: 256m
taskmanager.memory.jvm-overhead.min: 192m
taskmanager.memory.jvm-overhead.max: 192m

execution.checkpointing.interval: 1 s
restart-strategy.type: fixed-delay
restart-strategy.fixed-delay.attempts: 1000
restart-strategy.fixed-delay.delay: 500 ms
heartbeat.interval: 500 ms
heartbeat.timeout: 30 s
cluster.registration.error-delay: 500 ms
cluster.registration.refused-registration-delay: 500 ms
cluster.registration.max-timeout: 2 s
metrics.fetcher.update-interval: 200 ms
web.refresh-interval: 100 ms

# A job waits for the TaskManager that replaces a killed one, rather than failing again and again until it is there.
resourcemanager.standalone.start-up-time: 30 min
web.exception-history-size: 1000
