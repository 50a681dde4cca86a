/* The built-in laws, in the order of `ecflux list`: X(law, kernel). A law is the descriptor
 * ecf_LAW_law. Its kernel is ecf_KERNEL_row in simd/, or `batched` if it has no vector code. */
#ifndef ECF_TRANSPORT_TABLE_H
#define ECF_TRANSPORT_TABLE_H

#define ECF_TRANSPORT_LAWS(X)                                                                      \
    X(constant, constant)                                                                          \
    X(power, power)                                                                                \
    X(sutherland, sutherland)                                                                      \
    X(chung, chung)                                                                                \
    X(reference, correlation)

#endif
