package org.diskspanner.layer.index;

/**
 * A fault in a spanner or its components while a committed update was being applied. The {@link DiskIndex} has the
 * update and still answers correctly, so only the spanner must be discarded.
 */
public final class SpannerFault extends RuntimeException {
    private static final long serialVersionUID = 1L;

    SpannerFault(Throwable cause) {
        super(cause);
    }
}
