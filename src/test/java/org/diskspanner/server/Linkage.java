package org.diskspanner.server;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Runs on a server's class path, and prints each method or field of Neo4j that a jar uses and that is not there. */
public final class Linkage extends MethodVisitor {
    private final Set<String> uses = new TreeSet<>();

    private Linkage() {
        super(Opcodes.ASM9);
    }

    public static void main(String[] args) throws IOException {
        Linkage linkage = new Linkage();
        ClassVisitor methods = new ClassVisitor(Opcodes.ASM9) {
            @Override
            public MethodVisitor visitMethod(int access, String name, String type, String signature, String[] thrown) {
                return linkage;
            }
        };
        try (JarFile jar = new JarFile(args[0])) {
            for (JarEntry entry : Collections.list(jar.entries())) {
                if (entry.getName().endsWith(".class")) {
                    new ClassReader(jar.getInputStream(entry)).accept(methods, 0);
                }
            }
        }
        System.out.println(linkage.uses.size() + " uses");
    }

    @Override
    public void visitMethodInsn(int opcode, String owner, String name, String type, boolean isInterface) {
        check(owner, name, type, isInterface, opcode == Opcodes.INVOKESTATIC);
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String type) {
        check(owner, name, type, false, false);
    }

    @Override
    public void visitInvokeDynamicInsn(String name, String type, Handle bootstrap, Object... arguments) {
        for (Object argument : arguments) {
            if (argument instanceof Handle used) {
                boolean isStatic = used.getTag() == Opcodes.H_INVOKESTATIC;
                check(used.getOwner(), used.getName(), used.getDesc(), used.isInterface(), isStatic);
            }
        }
    }

    private void check(String owner, String name, String descriptor, boolean isInterface, boolean isStatic) {
        boolean theirs = owner.startsWith("org/neo4j/") || owner.startsWith("org/eclipse/");
        if (!theirs || !uses.add(owner + "." + name + descriptor)) {
            return;
        }
        try {
            Class<?> type =
                    Class.forName(owner.replace('/', '.'), false, getClass().getClassLoader());
            if (!descriptor.startsWith("(")) {
                if (!type.getField(name).getType().descriptorString().equals(descriptor)) {
                    throw new NoSuchFieldException(descriptor);
                }
                return;
            }
            MethodType method =
                    MethodType.fromMethodDescriptorString(descriptor, getClass().getClassLoader());
            if (type.isInterface() != isInterface) {
                throw new ClassNotFoundException("class and interface are swapped");
            } else if (name.equals("<init>")) {
                type.getDeclaredConstructor(method.parameterArray());
            } else if (isStatic) {
                MethodHandles.publicLookup().findStatic(type, name, method);
            } else {
                MethodHandles.publicLookup().findVirtual(type, name, method);
            }
        } catch (ReflectiveOperationException | TypeNotPresentException e) {
            System.out.println(owner + "." + name + ": " + e);
        }
    }
}
