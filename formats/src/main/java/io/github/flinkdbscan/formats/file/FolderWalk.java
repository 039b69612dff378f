package io.github.flinkdbscan.formats.file;

import java.io.IOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Finds the files in a folder, at any depth and through links, and notes whatever it passes over. */
final class FolderWalk extends SimpleFileVisitor<Path> {
    private final Path folder;
    private final LeftOut unread;
    private final List<Path> files = new ArrayList<>();

    private FolderWalk(Path folder, LeftOut unread) {
        this.folder = folder;
        this.unread = unread;
    }

    /** In the order of their paths. */
    static List<Path> filesIn(Path folder, LeftOut unread) throws IOException {
        FolderWalk walk = new FolderWalk(folder, unread);
        Files.walkFileTree(folder, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, walk);
        return walk.files.stream().sorted().toList();
    }

    static List<String> steps(Path folder, Path found) {
        Path below = folder.relativize(found);
        return IntStream.range(0, below.getNameCount())
                .mapToObj(level -> below.getName(level).toString())
                .toList();
    }

    private boolean isHidden(Path found) {
        return unread.addIfHidden(folder.toString(), steps(folder, found));
    }

    @Override
    public FileVisitResult preVisitDirectory(Path found, BasicFileAttributes attributes) {
        return isHidden(found) ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFile(Path found, BasicFileAttributes attributes) {
        if (isHidden(found)) {
            return FileVisitResult.CONTINUE;
        }
        if (attributes.isRegularFile()) {
            files.add(found);
        } else {
            // Links are followed, so one is seen as a link only if that failed.
            unread.add(
                    found.toString(),
                    attributes.isSymbolicLink()
                            ? "such a link leads nowhere"
                            : "a pipe or device is read only when it is given itself");
        }
        return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFileFailed(Path found, IOException failure) throws IOException {
        if (failure instanceof FileSystemLoopException) {
            unread.add(found.toString(), "such a link leads back to a folder that is being read");
        } else if (!isHidden(found)) {
            throw new UnreadableFile(found.toString(), failure);
        }
        return FileVisitResult.CONTINUE;
    }
}
