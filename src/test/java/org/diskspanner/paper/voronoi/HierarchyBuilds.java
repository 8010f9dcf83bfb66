package org.diskspanner.paper.voronoi;

/** Lets a test of another package tell from a callback whether it comes from the build of a Voronoi hierarchy. */
public final class HierarchyBuilds {
    private HierarchyBuilds() {}

    /** Whether the calling thread is building a {@link VoronoiHierarchy}. */
    public static boolean isRunning() {
        return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
                .walk(frames -> frames.anyMatch(frame -> frame.getDeclaringClass() == HierarchyBuilder.class));
    }
}
