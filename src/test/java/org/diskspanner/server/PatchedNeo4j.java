package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.diskspanner.neo4j.kernel.OptionalFeature;
import org.neo4j.internal.kernel.api.exceptions.ProcedureException;
import org.neo4j.kernel.api.exceptions.Status;
import org.neo4j.kernel.impl.api.KernelTransactionImplementation;
import org.neo4j.kernel.impl.api.state.TxState;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Neo4j's classes as a later release might have them: they work as before, but a private part has changed. */
final class PatchedNeo4j extends ClassVisitor {
    private static final String CODE = "org/neo4j/kernel/api/exceptions/Status$Code";
    private static final String PROCEDURE_EXCEPTION = "org/neo4j/internal/kernel/api/exceptions/ProcedureException";

    /** The field or method that gets another name, or {@code <init>} if a constructor gets another parameter. */
    private final String member;

    private String className;
    private boolean changed;

    private PatchedNeo4j(ClassWriter writer, String member) {
        super(Opcodes.ASM9, writer);
        this.member = member;
    }

    /** Writes the classes into a folder that is to come first on a class path. It keeps earlier patches there. */
    static void write(OptionalFeature gone, Path folder) throws IOException {
        boolean changed = switch (gone) {
            case WRITE_LOG -> write(TxState.class, "nodeStatesMap", folder);
            case DESCRIBED_STATUS -> write(Status.class, "<init>", folder);
            case CALL_FAILURE -> write(ProcedureException.class, "<init>", folder);
            case ORIGINAL_RIGHTS -> write(KernelTransactionImplementation.class, "overridableSecurityContext", folder);
            case CHAIN_LINKS -> write(KernelTransactionImplementation.class, "newStorageReader", folder);
        };
        assertThat(changed).as("Neo4j has what %s uses", gone).isTrue();
    }

    private static boolean write(Class<?> host, String member, Path folder) throws IOException {
        boolean changed = false;
        for (String name : Stream.of(host.getNestMembers()).map(Class::getName).toList()) {
            String file = name.replace('.', '/') + ".class";
            ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
            PatchedNeo4j patcher = new PatchedNeo4j(writer, member);
            Path patched = folder.resolve(file);
            try (InputStream bytes = Files.exists(patched)
                    ? Files.newInputStream(patched)
                    : host.getClassLoader().getResourceAsStream(file)) {
                new ClassReader(bytes).accept(patcher, 0);
            }
            Files.createDirectories(patched.getParent());
            Files.write(patched, writer.toByteArray());
            changed |= patcher.changed;
        }
        return changed;
    }

    private String renamed(String name) {
        boolean renames = name.equals(member) && !name.equals("<init>");
        changed |= renames;
        return renames ? name + "Renamed" : name;
    }

    private boolean isWidened(String owner, String method, String descriptor) {
        boolean takesGqlStatus = owner.equals(PROCEDURE_EXCEPTION) && descriptor.contains("ErrorGqlStatusObject");
        boolean widened = (owner.equals(CODE) || takesGqlStatus) && method.equals(member);
        changed |= widened;
        return widened;
    }

    private static String widen(String descriptor) {
        return descriptor.replace(")", "I)");
    }

    @Override
    public void visit(int version, int access, String name, String signature, String parent, String[] interfaces) {
        className = name;
        super.visit(version, access, name, signature, parent, interfaces);
    }

    @Override
    public FieldVisitor visitField(int access, String name, String type, String signature, Object value) {
        return super.visitField(access, renamed(name), type, signature, value);
    }

    @Override
    public MethodVisitor visitMethod(int access, String name, String type, String signature, String[] thrown) {
        String own = isWidened(className, name, type) ? widen(type) : type;
        return new MethodVisitor(Opcodes.ASM9, super.visitMethod(access, renamed(name), own, signature, thrown)) {
            @Override
            public void visitFieldInsn(int opcode, String owner, String used, String descriptor) {
                super.visitFieldInsn(opcode, owner, renamed(used), descriptor);
            }

            @Override
            public void visitMethodInsn(int opcode, String owner, String used, String descriptor, boolean ofInterface) {
                boolean widened = isWidened(owner, used, descriptor);
                if (widened) {
                    super.visitInsn(Opcodes.ICONST_0);
                }
                super.visitMethodInsn(
                        opcode, owner, renamed(used), widened ? widen(descriptor) : descriptor, ofInterface);
            }
        };
    }
}
