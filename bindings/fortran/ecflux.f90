! Exact solutions of compressible flow, and the states of any gas, for Fortran 2018.
! A .mod file suits one compiler only, so compile this file with your program, and link -lecflux.
!
! A call that fails stops the program with the cause, unless it is given `stat`: then that is not
! zero, and `errmsg` has the cause. Arrays may have any rank, and must agree in size.
! Assignment copies only an object's handle, so free each object once.
module ecflux
    use, intrinsic :: iso_c_binding
    implicit none
    private
    public :: ecf_gas_create, ecf_gas_free, ecf_gas_states
    public :: ecf_transport_create, ecf_transport_free, ecf_transport_states
    public :: ecf_exact_create, ecf_exact_free, ecf_exact_states, ecf_exact_sources, ecf_exact_value

    ! The two properties that fix a state, in the order of the arguments.
    integer, parameter, public :: ECF_RHO_T = 0, ECF_RHO_P = 1, ECF_RHO_E = 2, ECF_RHO_S = 3, &
                                  ECF_P_T = 4, ECF_P_S = 5, ECF_H_S = 6, ECF_P_H = 7

    type, public :: ecf_gas
        type(c_ptr), private :: handle = c_null_ptr
    end type

    type, public :: ecf_transport
        type(c_ptr), private :: handle = c_null_ptr
    end type

    type, public :: ecf_exact
        type(c_ptr), private :: handle = c_null_ptr
    end type

    type, bind(c), public :: ecf_state
        real(c_double) :: rho, T, p, e, h, s, cv, cp, c
    end type

    type, bind(c), public :: ecf_transport_properties
        real(c_double) :: viscosity, bulk_viscosity, conductivity, prandtl
    end type

    type, bind(c), public :: ecf_exact_state
        real(c_double) :: rho, velocity(3), T, p, e, s
    end type

    type, bind(c), public :: ecf_conserved
        real(c_double) :: mass, momentum(3), energy
    end type

    type, bind(c) :: gas_spec
        type(c_ptr) :: fluid = c_null_ptr, eos = c_null_ptr
        real(c_double) :: energy_offset = 0
        type(c_ptr) :: reserved(4) = c_null_ptr
    end type

    type, bind(c) :: transport_spec
        type(c_ptr) :: name = c_null_ptr
        real(c_double) :: scale = 0, bulk_viscosity = 0
        real(c_double) :: viscosity = 0, conductivity = 0, prandtl = 0, cp = 0, temperature = 0
        real(c_double) :: exponent = 0, sutherland_constant = 0
        real(c_double) :: dipole_moment = 0, association_factor = 0
        type(c_ptr) :: reserved(8) = c_null_ptr
    end type

    type, bind(c) :: exact_spec
        type(c_ptr) :: name = c_null_ptr, gas = c_null_ptr
        integer(c_int) :: dims = 0
        type(c_ptr) :: parameters = c_null_ptr, boundaries = c_null_ptr, transport = c_null_ptr
        type(c_ptr) :: reserved(2) = c_null_ptr
    end type

    integer, parameter :: message_size = 1024
    integer(c_int), parameter :: invalid = 1
    character(*), parameter :: unequal = 'the arrays differ in size'//c_null_char

    abstract interface
        integer(c_int) function create_function(spec, object, error) bind(c)
            import
            type(c_ptr), value :: spec
            type(c_ptr), intent(out) :: object
            character(kind=c_char), intent(inout) :: error(*)
        end function

        subroutine free_function(object) bind(c)
            import
            type(c_ptr), value :: object
        end subroutine

        integer(c_int) function points_function(exact, time, count, x, y, z, values, error) bind(c)
            import
            type(c_ptr), value :: exact, x, y, z, values
            real(c_double), value :: time
            integer(c_size_t), value :: count
            character(kind=c_char), intent(inout) :: error(*)
        end function

        integer(c_int) function pairs_function(gas, inputs, count, first, second, states, error) &
            bind(c)
            import
            type(c_ptr), value :: gas, first, second, states
            integer(c_int), value :: inputs
            integer(c_size_t), value :: count
            character(kind=c_char), intent(inout) :: error(*)
        end function
    end interface

    interface
        integer(c_int) function c_transport_create(spec, gas, transport, error) &
            bind(c, name='ecf_transport_create')
            import
            type(c_ptr), value :: spec, gas
            type(c_ptr), intent(inout) :: transport
            character(kind=c_char), intent(inout) :: error(*)
        end function

        integer(c_int) function c_transport_states(transport, count, rho, T, properties, error) &
            bind(c, name='ecf_transport_states')
            import
            type(c_ptr), value :: transport, rho, T, properties
            integer(c_size_t), value :: count
            character(kind=c_char), intent(inout) :: error(*)
        end function

        integer(c_int) function c_exact_value(exact, name, value, error) &
            bind(c, name='ecf_exact_value')
            import
            type(c_ptr), value :: exact
            character(kind=c_char), intent(in) :: name(*)
            real(c_double), intent(inout) :: value
            character(kind=c_char), intent(inout) :: error(*)
        end function
    end interface

    procedure(create_function), bind(c, name='ecf_gas_create') :: c_gas_create
    procedure(create_function), bind(c, name='ecf_exact_create') :: c_exact_create
    procedure(free_function), bind(c, name='ecf_gas_free') :: c_gas_free
    procedure(free_function), bind(c, name='ecf_transport_free') :: c_transport_free
    procedure(free_function), bind(c, name='ecf_exact_free') :: c_exact_free
    procedure(points_function), bind(c, name='ecf_exact_states') :: c_exact_states
    procedure(points_function), bind(c, name='ecf_exact_sources') :: c_exact_sources
    procedure(pairs_function), bind(c, name='ecf_gas_states') :: c_gas_states

contains

    subroutine ecf_gas_create(gas, fluid, eos, energy_offset, stat, errmsg)
        type(ecf_gas), intent(out) :: gas
        character(*), intent(in), optional :: fluid, eos
        real(c_double), intent(in), optional :: energy_offset
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        character(:, c_char), allocatable, target :: fluid_text, eos_text
        type(gas_spec), target :: spec
        character(message_size, c_char) :: error
        integer(c_int) :: status

        call to_c(fluid, fluid_text, spec%fluid)
        call to_c(eos, eos_text, spec%eos)
        if (present(energy_offset)) spec%energy_offset = energy_offset
        status = c_gas_create(c_loc(spec), gas%handle, error)
        call report(status, error, stat, errmsg)
    end subroutine

    subroutine ecf_gas_free(gas)
        type(ecf_gas), intent(inout) :: gas

        call c_gas_free(gas%handle)
        gas%handle = c_null_ptr
    end subroutine

    subroutine ecf_gas_states(gas, inputs, first, second, states, stat, errmsg)
        type(ecf_gas), intent(in) :: gas
        integer, intent(in) :: inputs
        real(c_double), intent(in), contiguous, target :: first(..), second(..)
        type(ecf_state), intent(inout), contiguous, target :: states(..)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        character(message_size, c_char) :: error
        integer(c_int) :: status

        status = invalid
        error = unequal
        if (size(first) == size(states) .and. size(second) == size(states)) &
            status = c_gas_states(gas%handle, int(inputs, c_int), size(states, kind=c_size_t), &
                                  c_loc(first), c_loc(second), c_loc(states), error)
        call report(status, error, stat, errmsg)
    end subroutine

    ! The arguments are the members of ecf_transport_spec. The gas must outlive the law.
    subroutine ecf_transport_create(transport, gas, name, scale, bulk_viscosity, viscosity, &
                                    conductivity, prandtl, cp, temperature, exponent, &
                                    sutherland_constant, dipole_moment, association_factor, &
                                    stat, errmsg)
        type(ecf_transport), intent(out) :: transport
        type(ecf_gas), intent(in) :: gas
        character(*), intent(in), optional :: name
        real(c_double), intent(in), optional :: scale, bulk_viscosity, viscosity, conductivity, &
                                                prandtl, cp, temperature, exponent, &
                                                sutherland_constant, dipole_moment, &
                                                association_factor
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        character(:, c_char), allocatable, target :: name_text
        type(transport_spec), target :: spec
        character(message_size, c_char) :: error
        integer(c_int) :: status

        error = ''
        call to_c(name, name_text, spec%name)
        if (present(bulk_viscosity)) spec%bulk_viscosity = bulk_viscosity
        call take('scale', scale, spec%scale, error)
        call take('viscosity', viscosity, spec%viscosity, error)
        call take('conductivity', conductivity, spec%conductivity, error)
        call take('prandtl', prandtl, spec%prandtl, error)
        call take('cp', cp, spec%cp, error)
        call take('temperature', temperature, spec%temperature, error)
        call take('exponent', exponent, spec%exponent, error)
        call take('sutherland_constant', sutherland_constant, spec%sutherland_constant, error)
        call take('dipole_moment', dipole_moment, spec%dipole_moment, error)
        call take('association_factor', association_factor, spec%association_factor, error)
        status = invalid
        if (error == '') &
            status = c_transport_create(c_loc(spec), gas%handle, transport%handle, error)
        call report(status, error, stat, errmsg)
    end subroutine

    subroutine ecf_transport_free(transport)
        type(ecf_transport), intent(inout) :: transport

        call c_transport_free(transport%handle)
        transport%handle = c_null_ptr
    end subroutine

    subroutine ecf_transport_states(transport, rho, T, properties, stat, errmsg)
        type(ecf_transport), intent(in) :: transport
        real(c_double), intent(in), contiguous, target :: rho(..), T(..)
        type(ecf_transport_properties), intent(inout), contiguous, target :: properties(..)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        character(message_size, c_char) :: error
        integer(c_int) :: status

        status = invalid
        error = unequal
        if (size(rho) == size(properties) .and. size(T) == size(properties)) &
            status = c_transport_states(transport%handle, size(properties, kind=c_size_t), &
                                        c_loc(rho), c_loc(T), c_loc(properties), error)
        call report(status, error, stat, errmsg)
    end subroutine

    ! `parameters` is as in 'amplitude=0.1 speed=20', and `boundaries` as in 'y=wall,slip'.
    ! The gas and the transport law must outlive the solution.
    subroutine ecf_exact_create(exact, name, gas, dims, parameters, stat, errmsg, transport, &
                                boundaries)
        type(ecf_exact), intent(out) :: exact
        character(*), intent(in) :: name
        type(ecf_gas), intent(in) :: gas
        integer, intent(in), optional :: dims
        character(*), intent(in), optional :: parameters
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        type(ecf_transport), intent(in), optional :: transport
        character(*), intent(in), optional :: boundaries
        character(:, c_char), allocatable, target :: name_text, parameters_text, boundaries_text
        type(exact_spec), target :: spec
        character(message_size, c_char) :: error
        integer(c_int) :: status

        call to_c(name, name_text, spec%name)
        call to_c(parameters, parameters_text, spec%parameters)
        call to_c(boundaries, boundaries_text, spec%boundaries)
        spec%gas = gas%handle
        if (present(transport)) spec%transport = transport%handle
        if (present(dims)) spec%dims = int(dims, c_int)
        status = c_exact_create(c_loc(spec), exact%handle, error)
        call report(status, error, stat, errmsg)
    end subroutine

    subroutine ecf_exact_free(exact)
        type(ecf_exact), intent(inout) :: exact

        call c_exact_free(exact%handle)
        exact%handle = c_null_ptr
    end subroutine

    subroutine ecf_exact_states(exact, time, states, x, y, z, stat, errmsg)
        type(ecf_exact), intent(in) :: exact
        real(c_double), intent(in) :: time
        type(ecf_exact_state), intent(inout), contiguous, target :: states(..)
        real(c_double), intent(in) :: x(..)
        real(c_double), intent(in), optional :: y(..), z(..)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call evaluate(c_exact_states, exact, time, c_loc(states), size(states, kind=c_size_t), &
                      x, y, z, stat, errmsg)
    end subroutine

    ! S in dU/dt + div F = S.
    subroutine ecf_exact_sources(exact, time, sources, x, y, z, stat, errmsg)
        type(ecf_exact), intent(in) :: exact
        real(c_double), intent(in) :: time
        type(ecf_conserved), intent(inout), contiguous, target :: sources(..)
        real(c_double), intent(in) :: x(..)
        real(c_double), intent(in), optional :: y(..), z(..)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call evaluate(c_exact_sources, exact, time, c_loc(sources), size(sources, kind=c_size_t), &
                      x, y, z, stat, errmsg)
    end subroutine

    ! A number that `ecflux exact` prints of the solution as a whole, such as 'shear_y_low'.
    subroutine ecf_exact_value(exact, name, value, stat, errmsg)
        type(ecf_exact), intent(in) :: exact
        character(*), intent(in) :: name
        real(c_double), intent(inout) :: value
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        character(message_size, c_char) :: error
        integer(c_int) :: status

        status = c_exact_value(exact%handle, trim(name)//c_null_char, value, error)
        call report(status, error, stat, errmsg)
    end subroutine

    subroutine evaluate(at_points, exact, time, values, count, x, y, z, stat, errmsg)
        procedure(points_function) :: at_points
        type(ecf_exact), intent(in) :: exact
        real(c_double), intent(in) :: time
        type(c_ptr), intent(in) :: values
        integer(c_size_t), intent(in) :: count
        real(c_double), intent(in) :: x(..)
        real(c_double), intent(in), optional :: y(..), z(..)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        real(c_double), allocatable, target :: flat_x(:), flat_y(:), flat_z(:)
        type(c_ptr) :: axes(3)
        character(message_size, c_char) :: error
        integer(c_int) :: status
        logical :: agree

        agree = .true.
        axes = c_null_ptr
        call flatten(x, count, flat_x, axes(1), agree)
        if (present(y)) call flatten(y, count, flat_y, axes(2), agree)
        if (present(z)) call flatten(z, count, flat_z, axes(3), agree)
        status = invalid
        error = unequal
        if (agree) status = at_points(exact%handle, time, count, axes(1), axes(2), axes(3), &
                                      values, error)
        call report(status, error, stat, errmsg)
    end subroutine

    ! Copies an array for C. Declaring it `contiguous` would do that too, but gfortran 12 then reads
    ! an optional argument that is absent in the caller.
    subroutine flatten(array, count, flat, address, agree)
        real(c_double), intent(in) :: array(..)
        integer(c_size_t), intent(in) :: count
        real(c_double), allocatable, target, intent(out) :: flat(:)
        type(c_ptr), intent(inout) :: address
        logical, intent(inout) :: agree

        agree = agree .and. size(array, kind=c_size_t) == count
        if (.not. agree .or. count == 0) return
        allocate (flat(count))
        address = c_loc(flat)
        select rank (array)
        rank (0); flat(:) = array
        rank (1); flat(:) = reshape(array, [count])
        rank (2); flat(:) = reshape(array, [count])
        rank (3); flat(:) = reshape(array, [count])
        rank (4); flat(:) = reshape(array, [count])
        rank (5); flat(:) = reshape(array, [count])
        rank (6); flat(:) = reshape(array, [count])
        rank (7); flat(:) = reshape(array, [count])
        rank (8); flat(:) = reshape(array, [count])
        rank (9); flat(:) = reshape(array, [count])
        rank (10); flat(:) = reshape(array, [count])
        rank (11); flat(:) = reshape(array, [count])
        rank (12); flat(:) = reshape(array, [count])
        rank (13); flat(:) = reshape(array, [count])
        rank (14); flat(:) = reshape(array, [count])
        rank (15); flat(:) = reshape(array, [count])
        end select
    end subroutine

    ! To the library zero means the default, so a zero that was given would be lost.
    subroutine take(name, given, member, error)
        character(*), intent(in) :: name
        real(c_double), intent(in), optional :: given
        real(c_double), intent(inout) :: member
        character(*, c_char), intent(inout) :: error

        if (.not. present(given)) return
        member = given
        if (abs(given) <= 0) error = name//' must not be zero: leave it out for the default' &
                                     //c_null_char
    end subroutine

    ! The address is null, which means the default, for a text that is absent or blank.
    subroutine to_c(text, storage, address)
        character(*), intent(in), optional :: text
        character(:, c_char), allocatable, target, intent(out) :: storage
        type(c_ptr), intent(out) :: address

        storage = c_null_char
        if (present(text)) storage = trim(text)//c_null_char
        address = c_null_ptr
        if (len(storage) > 1) address = c_loc(storage)
    end subroutine

    subroutine report(status, error, stat, errmsg)
        integer(c_int), intent(in) :: status
        character(*, c_char), intent(in) :: error
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        if (present(stat)) stat = status
        if (status == 0) return
        if (.not. present(stat)) error stop 'ecflux: '//error(:index(error, c_null_char) - 1)
        if (present(errmsg)) errmsg = error(:index(error, c_null_char) - 1)
    end subroutine

end module
