<!-- For example-stratimikos_sequence. The program adds "Coordinates" to the sublist "MLRSAI". -->
<ParameterList>
  <Parameter name="Grid Size" type="int" value="32"/>
  <ParameterList name="Stratimikos">
    <Parameter name="Linear Solver Type" type="string" value="Belos"/>
    <ParameterList name="Linear Solver Types">
      <ParameterList name="Belos">
        <Parameter name="Solver Type" type="string" value="Pseudo Block CG"/>
        <ParameterList name="Solver Types">
          <ParameterList name="Pseudo Block CG">
            <Parameter name="Convergence Tolerance" type="double" value="1e-8"/>
            <Parameter name="Maximum Iterations" type="int" value="1000"/>
          </ParameterList>
        </ParameterList>
        <ParameterList name="VerboseObject">
          <Parameter name="Verbosity Level" type="string" value="none"/>
        </ParameterList>
      </ParameterList>
    </ParameterList>
    <Parameter name="Preconditioner Type" type="string" value="MLRSAI"/>
    <ParameterList name="Preconditioner Types">
      <ParameterList name="MLRSAI">
        <Parameter name="number of equations" type="int" value="2"/>
        <Parameter name="mlrsai: reuse" type="string" value="pattern"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
</ParameterList>
