package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.Axes;
import java.util.stream.IntStream;

/** Run in a JVM of its own: whether {@code check_loops_ran} notices a loop that the driver abandoned. */
final class LoopCheck {
    private static final String KERNEL = """
            kernel void spin(uint first, uint end, uint turns, constant Frame *frame, global Status *status) {
                DeviceBatch batch;
                batch.frame = frame;
                batch.status = status;
                for (uint turn = 0; turn < turns; turn++) atomic_inc(&status->clusters);
                check_loops_ran(&batch);
            }
            """;

    private LoopCheck() {}

    public static void main(String[] arguments) {
        Device device = Devices.list().get(0);
        LaunchShape shape = LaunchShape.gpu(device).withGroupSize(1);
        String source = KernelSource.of(new Axes(Space.sensors(1), false), shape, false);
        try (SharedDevice shared = SharedDevice.open(device);
                DeviceQueue queue = new DeviceQueue(shared);
                Transfers transfers = new Transfers(shared, queue);
                Program program = new Program(
                        shared, shape, source.substring(0, source.indexOf(KernelSource.file("union_find"))) + KERNEL)) {
            int[] ones = IntStream.generate(() -> 1)
                    .limit(DeviceBatch.FRAME_BYTES / 4)
                    .toArray();
            DeviceBuffer frame = DeviceBuffer.onDevice(shared.context, DeviceBatch.FRAME_BYTES);
            transfers.write(
                    frame,
                    DeviceBatch.FRAME_BYTES,
                    (block, first) -> block.asIntBuffer().put(ones));
            for (int turns : new int[] {100, 100_000}) {
                DeviceBuffer buffer = DeviceBuffer.onDevice(shared.context, 12);
                transfers.write(buffer, new byte[12]);
                program.runItems(queue, "spin", 0, 1, turns, frame, buffer);
                int[] status = transfers.readInts(buffer, 3);
                System.out.println(turns + " turns: ran=" + (status[1] == turns) + " reported=" + (status[2] != 0));
                buffer.release();
            }
        }
    }
}
