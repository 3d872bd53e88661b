package org.lodestream.records;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/** The user's input is at fault. The message names the place and the cause, and needs no stack trace. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** Explains why a file could not be used, as in "cannot read log.csv: no such file". */
    public static InputException cannot(String verb, Object file, IOException cause) {
        String why = cause instanceof NoSuchFileException
                ? "no such file or folder"
                : cause instanceof AccessDeniedException ? "permission denied" : cause.getMessage();
        return new InputException("cannot " + verb + " " + file + ": " + why, cause);
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }

    public static void require(boolean condition, String problem) {
        if (!condition) {
            throw new InputException(problem);
        }
    }
}
