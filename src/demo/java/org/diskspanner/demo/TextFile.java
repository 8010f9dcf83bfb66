package org.diskspanner.demo;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.XmlStreamReader;
import org.diskspanner.work.BadInputException;

/** Reads a text file in UTF-8, or in the encoding that its byte-order mark names. */
final class TextFile {
    /** Stands in the text for bytes that are not valid in its encoding, such as the letters of a legacy code page. */
    static final String UNREADABLE = "\uFFFD";

    static final String REMEDY = "Save the file as CSV in UTF-8.";

    private TextFile() {}

    static String read(Path file) {
        if (!Files.isReadable(file) || Files.isDirectory(file)) {
            throw new BadInputException("There is no readable file at " + file.toAbsolutePath() + ".");
        }
        String text;
        // Despite its name, this reader takes any text: it follows a byte-order mark, and otherwise reads UTF-8.
        try (Reader reader = XmlStreamReader.builder().setPath(file).get()) {
            text = IOUtils.toString(reader);
        } catch (IOException e) {
            throw new BadInputException("It cannot be read: " + e);
        }
        if (text.contains("\0")) {
            throw new BadInputException(
                    "It has zero bytes, so it is a workbook, an archive, or UTF-16 or UTF-32 without a"
                            + " byte-order mark. " + REMEDY);
        }
        // The byte-order marks of files that were joined, and the end-of-file mark of DOS.
        return text.replace("\uFEFF", "").replace("\032", "");
    }
}
