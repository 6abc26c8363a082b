	.file	"program.c"
	.text
	.globl	hot
	.type	hot, @function
hot:
.LFB6:
	.cfi_startproc
	testl	%edi, %edi
	jle	.L9
	pushq	%r13
	.cfi_def_cfa_offset 16
	.cfi_offset 13, -16
	pushq	%r12
	.cfi_def_cfa_offset 24
	.cfi_offset 12, -24
	pushq	%rbp
	.cfi_def_cfa_offset 32
	.cfi_offset 6, -32
	pushq	%rbx
	.cfi_def_cfa_offset 40
	.cfi_offset 3, -40
	movl	%edi, %r11d
	movq	%rsi, %rbx
	movq	%rdx, %r12
	movslq	%edi, %rsi
	salq	$3, %rsi
	leaq	(%rdx,%rsi), %rdi
	movq	%rdx, %r10
	movl	$0, %ebp
	movl	$0, %r13d
	jmp	.L3
.L5:
	leal	1(%rbp), %eax
	addq	%rsi, %r10
	addq	%rsi, %rdi
	addq	%rsi, %rbx
	cmpl	%r9d, %ebp
	je	.L1
	movl	%eax, %ebp
.L3:
	movq	%rbx, %rcx
	movq	%r12, %r8
	movl	%r13d, %r9d
.L6:
	movq	%r8, %rdx
	movq	%r10, %rax
.L4:
	movsd	(%rax), %xmm0
	mulsd	(%rdx), %xmm0
	addsd	(%rcx), %xmm0
	movsd	%xmm0, (%rcx)
	addq	$8, %rax
	addq	%rsi, %rdx
	cmpq	%rdi, %rax
	jne	.L4
	leal	1(%r9), %eax
	addq	$8, %r8
	addq	$8, %rcx
	cmpl	%eax, %r11d
	je	.L5
	movl	%eax, %r9d
	jmp	.L6
.L1:
	popq	%rbx
	.cfi_def_cfa_offset 32
	popq	%rbp
	.cfi_def_cfa_offset 24
	popq	%r12
	.cfi_def_cfa_offset 16
	popq	%r13
	.cfi_def_cfa_offset 8
	ret
.L9:
	.cfi_restore 3
	.cfi_restore 6
	.cfi_restore 12
	.cfi_restore 13
	ret
	.cfi_endproc
.LFE6:
	.size	hot, .-hot
	.globl	never
	.type	never, @function
never:
.LFB7:
	.cfi_startproc
	testl	%edi, %edi
	jle	.L12
	movslq	%edi, %r10
	leaq	0(,%r10,8), %r8
	movl	$0, %r9d
.L14:
	leaq	0(,%r9,8), %rax
	movl	$0, %ecx
.L15:
	movsd	(%rsi,%rax), %xmm0
	subsd	(%rdx,%rax), %xmm0
	movsd	%xmm0, (%rsi,%rax)
	addl	$1, %ecx
	addq	%r8, %rax
	cmpl	%ecx, %edi
	jne	.L15
	addq	$1, %r9
	cmpq	%r9, %r10
	jne	.L14
.L12:
	ret
	.cfi_endproc
.LFE7:
	.size	never, .-never
	.section	.rodata.str1.1,"aMS",@progbits,1
.LC1:
	.string	"%a %a\n"
	.text
	.globl	main
	.type	main, @function
main:
.LFB8:
	.cfi_startproc
	pushq	%r12
	.cfi_def_cfa_offset 16
	.cfi_offset 12, -16
	pushq	%rbp
	.cfi_def_cfa_offset 24
	.cfi_offset 6, -24
	pushq	%rbx
	.cfi_def_cfa_offset 32
	.cfi_offset 3, -32
	movl	%edi, %r12d
	movl	$8, %esi
	movl	$10000, %edi
	call	calloc@PLT
	movq	%rax, %rbx
	cmpl	$2, %r12d
	setne	%dil
	movzbl	%dil, %edi
	addq	$9999, %rdi
	movl	$8, %esi
	call	calloc@PLT
	movq	%rax, %rbp
	movl	$1, %eax
	movsd	.LC0(%rip), %xmm2
.L19:
	pxor	%xmm1, %xmm1
	cvtsi2sdl	%eax, %xmm1
	movapd	%xmm2, %xmm0
	divsd	%xmm1, %xmm0
	movsd	%xmm0, -8(%rbx,%rax,8)
	addq	$1, %rax
	cmpq	$10001, %rax
	jne	.L19
	movq	%rbx, %rdx
	movq	%rbp, %rsi
	movl	$100, %edi
	call	hot
	cmpl	$2, %r12d
	jg	.L24
.L20:
	movsd	0(%rbp), %xmm0
	movsd	79984(%rbp), %xmm1
	leaq	.LC1(%rip), %rdi
	movl	$2, %eax
	call	printf@PLT
	movq	%rbx, %rdi
	call	free@PLT
	movq	%rbp, %rdi
	call	free@PLT
	movl	$0, %eax
	popq	%rbx
	.cfi_remember_state
	.cfi_def_cfa_offset 24
	popq	%rbp
	.cfi_def_cfa_offset 16
	popq	%r12
	.cfi_def_cfa_offset 8
	ret
.L24:
	.cfi_restore_state
	movq	%rbx, %rdx
	movq	%rbp, %rsi
	movl	$100, %edi
	call	never
	jmp	.L20
	.cfi_endproc
.LFE8:
	.size	main, .-main
	.section	.rodata.cst8,"aM",@progbits,8
	.align 8
.LC0:
	.long	0
	.long	1072693248
	.ident	"GCC: (Debian 12.2.0-14+deb12u1) 12.2.0"
	.section	.note.GNU-stack,"",@progbits
